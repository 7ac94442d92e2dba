#include "../../driver.h"
struct sums { unsigned long low, high, blocks; };
void update(struct sums *s, const unsigned *v, const unsigned *end);
void saturated(struct sums *s) { events += s->high; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct sums s = {0};
  for (unsigned i = 0; i < 4000; i++) sum += (update(&s, data + (i & 63), data + 170), s.high);
  printf("%lu\n", sum + events);
}
