#include <stdio.h>

void pad(char *restrict out, const char *restrict in, unsigned n);

int main(void) {
  unsigned long sum = 0;
  char in[256] = "payload", out[300];
  for (int i = 0; i < 20000; i++) {
    pad(out, in, 100 + (i & 63));
    sum += out[i & 63];
  }
  printf("%lu\n", sum);
  return 0;
}
