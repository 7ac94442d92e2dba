#include "../../driver.h"
struct rng { unsigned long a, b, drawn, last; };
void draw(struct rng *r, unsigned *out, long n);
void reseed(struct rng *r) { r->b += 77; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct rng r = {1};
  for (unsigned i = 0; i < 4000; i++) sum += (draw(&r, data, 100), data[i & 63]);
  printf("%lu\n", sum + events);
}
