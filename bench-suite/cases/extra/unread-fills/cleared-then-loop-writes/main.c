#include <stdio.h>

void squares(unsigned *out, unsigned long n, unsigned base);

int main(void) {
  unsigned long sum = 0;
  unsigned out[32];
  for (int i = 0; i < 20000; i++) {
    squares(out, 16 + (i & 8), i);
    sum += out[i & 15];
  }
  printf("%lu\n", sum);
  return 0;
}
