#include "../../driver.h"
unsigned weave(const unsigned *v, long n);
unsigned fix_phase(unsigned) { return 0; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += weave(data + (i & 63), 60);
  printf("%lu\n", sum + events);
}
