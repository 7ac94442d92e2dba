#include <stdio.h>

struct options { long width, height, area, ratio, margin, depth; };

long measure(long w, long h);

int main(void) {
  unsigned long sum = 0;
  for (int i = 0; i < 20000; i++) {
    sum += measure(i, 1 + (i & 15));
  }
  printf("%lu\n", sum);
  return 0;
}
