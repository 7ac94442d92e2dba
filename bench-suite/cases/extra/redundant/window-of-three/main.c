#include "../../driver.h"
long first_burst(const unsigned *v, long n, unsigned limit);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += first_burst(data + (i & 127), 40, 5);
  printf("%lu\n", sum + events);
}
