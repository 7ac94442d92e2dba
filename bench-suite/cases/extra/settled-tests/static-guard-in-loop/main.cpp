#include <stdio.h>

unsigned make_seed() noexcept;

unsigned hash(const unsigned *v, int n);

unsigned make_seed() noexcept { return 12345; }

int main() {
  unsigned long sum = 0;
  unsigned v[32] = {1, 2, 3};
  for (int i = 0; i < 20000; i++) {
    v[i & 31] = i;
    sum += hash(v, 32);
  }
  printf("%lu\n", sum);
  return 0;
}
