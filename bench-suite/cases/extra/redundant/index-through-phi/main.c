#include "../../driver.h"
struct grid { unsigned *cells; long stride; };
unsigned step(const struct grid *g, long x, long y, int key);
void moved(long to) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct grid g = {data, 16};
  for (unsigned i = 0; i < 4000; i++) sum += step(&g, 1 + (i & 7), i >> 3 & 7, i & 127);
  printf("%lu\n", sum + events);
}
