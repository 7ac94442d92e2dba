#include "../../driver.h"
unsigned encode(const unsigned *v, long n, unsigned initial);
unsigned switch_mode(unsigned m) { return m + 1; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += encode(data + (i & 63), 50, i);
  printf("%lu\n", sum + events);
}
