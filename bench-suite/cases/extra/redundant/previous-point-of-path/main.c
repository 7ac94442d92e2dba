#include "../../driver.h"
struct point { unsigned x, y; };
long first_gap(const struct point *path, long n, unsigned limit);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += first_gap((struct point *)data + (i & 63), 30, ~0u - 1);
  printf("%lu\n", sum + events);
}
