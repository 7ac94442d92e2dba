#include "../../driver.h"
void bounds(unsigned area, int flags, unsigned *out);
unsigned isqrt(unsigned x) { unsigned r = 0; for (unsigned b = 1 << 10; b; b >>= 1) if ((r + b) * (r + b) <= x) r += b; return r; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  unsigned out[3] = {0};
  for (unsigned i = 0; i < 4000; i++) sum += (bounds(data[i & 255], i % 16 ? 3 : 2, out), out[0] + out[2]);
  printf("%lu\n", sum + events);
}
