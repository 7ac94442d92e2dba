#include "../../driver.h"
unsigned lex(const char *s, long n);
void report(long at) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += lex(text + (i & 63), 60);
  printf("%lu\n", sum + events);
}
