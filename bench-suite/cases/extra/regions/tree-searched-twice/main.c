#include "../../driver.h"
struct tree { struct tree *left, *right; unsigned key, value; };
unsigned value_of(const struct tree *t, unsigned key, long *hits);
static struct tree nodes[256];
static struct tree *build(int a, int b) { int m = (a + b) / 2; return a >= b ? 0 : (nodes[m] = (struct tree){build(a, m), build(m + 1, b), m, data[m]}, nodes + m); }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct tree *root = build(0, 250); long hits = 0;
  for (unsigned i = 0; i < 4000; i++) sum += value_of(root, i & 255, &hits);
  printf("%lu\n", sum + events);
}
