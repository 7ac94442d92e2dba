#include "../../driver.h"
unsigned ring_sum(const unsigned *ring, const unsigned *v, long n);
void out_of_range(unsigned at) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += ring_sum(data, data + (i & 63), 60);
  printf("%lu\n", sum + events);
}
