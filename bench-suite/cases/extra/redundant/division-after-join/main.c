#include "../../driver.h"
unsigned scale(unsigned total, unsigned parts, int mode, unsigned *share);
void clamp_low(void) { events++; }
void clamp_high(void) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  unsigned share;
  for (unsigned i = 0; i < 4000; i++) sum += scale(data[i & 255], 7, i & 63, &share);
  printf("%lu\n", sum + events);
}
