#include "../../driver.h"
struct audit { long rows, total, mask, worst; };
int audit_all(struct audit *a, const unsigned *v, long n);
int review(struct audit *a, long at) { return a->rows % 97 == 0; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct audit a = {0};
  for (unsigned i = 0; i < 4000; i++) sum += audit_all(&a, data + (i & 63), 100) + a.total;
  printf("%lu\n", sum + events);
}
