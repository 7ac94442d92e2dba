#include <stdio.h>

long first_ticket() noexcept;

void stamp(int *out, int n);

long first_ticket() noexcept { return 7; }

int main() {
  unsigned long sum = 0;
  int out[32];
  for (int i = 0; i < 20000; i++) {
    stamp(out, 32);
    sum += out[i & 31];
  }
  printf("%lu\n", sum);
  return 0;
}
