#include <stdio.h>

struct Meter { long scale = 3, bias = 1; virtual void clipped() noexcept = 0; };

long level(Meter &m, const short *v, long n);

struct Auto : Meter { void clipped() noexcept override { bias++; } };

int main() {
  unsigned long sum = 0;
  Auto m;
  short v[32] = {1, 2, 3};
  for (int i = 0; i < 20000; i++) {
    v[9] = i & 1023;
    sum += level(m, v, 32);
  }
  printf("%lu\n", sum);
  return 0;
}
