#include <stdio.h>

struct image { const int *base; long stride; };
void page_in(struct image *);

long column(struct image *m, const long *rows, long n);

void page_in(struct image *m) { m->stride ^= 3; }

int main(void) {
  unsigned long sum = 0;
  int pixels[256] = {1, 2, 3, 4, 5};
  struct image m = {pixels, 1};
  long rows[32];
  for (int k = 0; k < 32; k++) rows[k] = k + 1;
  for (int i = 0; i < 20000; i++) {
    rows[3] = i & 127;
    sum += column(&m, rows, 32);
  }
  printf("%lu\n", sum);
  return 0;
}
