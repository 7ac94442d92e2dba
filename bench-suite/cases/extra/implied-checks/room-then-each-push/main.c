#include <stdio.h>

struct buf { int *data; unsigned long len, cap; };
void grow(struct buf *);

int put_quad(struct buf *b, int v);

void grow(struct buf *b) { b->len = 0; }

int main(void) {
  unsigned long sum = 0;
  int data[512] = {0};
  struct buf b = {data, 0, 512};
  for (int i = 0; i < 20000; i++) {
    if (!put_quad(&b, i)) b.len = 0;
    sum += data[5];
  }
  printf("%lu\n", sum);
  return 0;
}
