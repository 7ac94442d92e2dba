#include "../../driver.h"
long track(const unsigned *v, long n);
void adjust(long *a, long *b) { *a += 1, *b >>= 3; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += track(data + (i & 63), 100);
  printf("%lu\n", sum + events);
}
