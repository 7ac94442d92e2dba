#include "../../driver.h"
struct set { unsigned *items; long n; };
unsigned sweep(struct set *s);
long set_size(const struct set *s) { long n = s->n; while (n && !s->items[n - 1]) n--; return n; }
void drop(struct set *s, long at) { events++; }
void warn(long at) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct set s = {data, 80};
  for (unsigned i = 0; i < 4000; i++) sum += sweep(&s);
  printf("%lu\n", sum + events);
}
