#include <stdio.h>

struct filter { long gain, offset; int shift; };
void warn(struct filter *);

long run(struct filter *f, const int *v, long n);

void warn(struct filter *f) { f->gain++; }

int main(void) {
  unsigned long sum = 0;
  struct filter f = {3, 5, 1};
  int v[32] = {1, 2, 3};
  for (int i = 0; i < 20000; i++) {
    v[7] = (i & 127) - 1;
    sum += run(&f, v, 32);
  }
  printf("%lu\n", sum);
  return 0;
}
