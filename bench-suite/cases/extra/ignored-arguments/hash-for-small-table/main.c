#include <stdio.h>

struct table { int count; unsigned long keys[64]; };

int contains(const struct table *t, unsigned long key);

int main(void) {
  unsigned long sum = 0;
  struct table t = {2, {3, 5}};
  for (int i = 0; i < 20000; i++) {
    t.count = i % 256 ? 2 : 40;
    sum += contains(&t, i & 7);
  }
  printf("%lu\n", sum);
  return 0;
}
