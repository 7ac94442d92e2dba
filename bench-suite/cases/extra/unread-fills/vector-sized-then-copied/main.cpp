#include <stdio.h>

long consume(const int *, unsigned long) noexcept;

long snapshot(const int *in, unsigned n);

long consume(const int *p, unsigned long n) noexcept { return p[0] + p[n - 1]; }

int main() {
  unsigned long sum = 0;
  int in[256] = {};
  for (int i = 0; i < 20000; i++) {
    in[0] = i;
    sum += snapshot(in, 200 + (i & 31));
  }
  printf("%lu\n", sum);
  return 0;
}
