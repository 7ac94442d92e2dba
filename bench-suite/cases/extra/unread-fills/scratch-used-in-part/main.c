#include <stdio.h>

long mirrored(const int *v, unsigned n);

int main(void) {
  unsigned long sum = 0;
  int v[8] = {1, 2, 3};
  for (int i = 0; i < 20000; i++) {
    v[i & 7] = i;
    sum += mirrored(v, 4 + (i & 3));
  }
  printf("%lu\n", sum);
  return 0;
}
