#include "../../driver.h"
unsigned alternate(const unsigned *v, long n, unsigned seed);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += alternate(data + (i & 63), 50, i);
  printf("%lu\n", sum + events);
}
