#include "../../driver.h"
#include <string.h>
long fields(const char *s, long n, const char *delimiters);
void on_quote(long at) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  char delimiters[] = " ,;";
  for (unsigned i = 0; i < 4000; i++) sum += fields(text + (i & 63), 60, delimiters);
  printf("%lu\n", sum + events);
}
