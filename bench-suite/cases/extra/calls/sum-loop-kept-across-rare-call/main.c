#include "../../driver.h"
unsigned long shares(unsigned *weights, int k, const unsigned *v, long n);
void rebalance(unsigned *w) { w[0]++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += shares(data + 200, 12, data + (i & 63), 40);
  printf("%lu\n", sum + events);
}
