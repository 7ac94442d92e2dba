#include <stdio.h>

int cell(const int *g, unsigned w, unsigned h, unsigned x, unsigned y);

int main(void) {
  unsigned long sum = 0;
  int g[64];
  for (int k = 0; k < 64; k++) g[k] = k * k;
  for (int i = 0; i < 20000; i++) {
    sum += cell(g, 8, 8, i & 7, i >> 3 & 7);
  }
  printf("%lu\n", sum);
  return 0;
}
