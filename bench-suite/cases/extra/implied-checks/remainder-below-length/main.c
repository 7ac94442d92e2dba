#include <stdio.h>

struct ring { int *data; unsigned long len, cap; };

int ring_get(const struct ring *r, unsigned long i);

int main(void) {
  unsigned long sum = 0;
  int data[8] = {1, 2, 3, 4, 5, 6, 7};
  struct ring r = {data, 7, 8};
  for (int i = 0; i < 20000; i++) {
    sum += ring_get(&r, i);
  }
  printf("%lu\n", sum);
  return 0;
}
