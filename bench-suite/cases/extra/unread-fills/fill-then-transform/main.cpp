#include <stdio.h>

void widen(long *out, const int *in, long n);

int main() {
  unsigned long sum = 0;
  int in[24] = {};
  long out[24];
  for (int i = 0; i < 20000; i++) {
    in[i & 15] = i;
    widen(out, in, 16 + (i & 4));
    sum += out[3];
  }
  printf("%lu\n", sum);
  return 0;
}
