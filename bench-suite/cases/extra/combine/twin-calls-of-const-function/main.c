#include "../../driver.h"
unsigned streams(unsigned seed, long n);
unsigned next_state(unsigned x) { x ^= x << 13; x ^= x >> 17; return x ^ x << 5; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += streams(i + 1, 30);
  printf("%lu\n", sum + events);
}
