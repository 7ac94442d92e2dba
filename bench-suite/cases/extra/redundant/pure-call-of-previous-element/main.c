#include "../../driver.h"
int is_sorted(const unsigned *v, long n);
unsigned key_of(const unsigned *v) { return *v % 1000 / 999 + *v / 3000000; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += is_sorted(data + (i & 127), 24);
  printf("%lu\n", sum + events);
}
