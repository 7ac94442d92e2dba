#include "../../driver.h"
unsigned fields(const char *s, long n);
unsigned slow_read(const char *s, unsigned at) { return s[at]; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += fields(text + (i & 63), 40);
  printf("%lu\n", sum + events);
}
