#include "../../driver.h"
double first_drop(const unsigned *v, long n, double limit);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += (long)first_drop(data + (i & 63), 40, 9);
  printf("%lu\n", sum + events);
}
