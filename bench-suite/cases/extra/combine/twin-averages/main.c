#include "../../driver.h"
double smooth(const unsigned *v, long n, double start);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += (long)smooth(data + (i & 63), 40, i);
  printf("%lu\n", sum + events);
}
