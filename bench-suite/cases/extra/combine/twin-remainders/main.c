#include "../../driver.h"
unsigned check_digits(const char *s, long n, unsigned seed);
void disagree(void) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += check_digits(text + (i & 63), 50, i);
  printf("%lu\n", sum + events);
}
