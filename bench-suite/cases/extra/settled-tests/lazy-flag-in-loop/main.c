#include <stdio.h>

int read_scale(void);

long scaled_sum(const short *v, int n);

int read_scale(void) { return 3; }

int main(void) {
  unsigned long sum = 0;
  short v[32] = {0};
  for (int i = 0; i < 20000; i++) {
    v[i & 31] = i;
    sum += scaled_sum(v, 32);
  }
  printf("%lu\n", sum);
  return 0;
}
