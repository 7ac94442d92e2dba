#include <stdio.h>

struct Slots { int *a, *b, *c, *d; };
void release(int *) noexcept;

void reset(Slots &s);

void release(int *p) noexcept { ++*p; }

int main() {
  unsigned long sum = 0;
  int count = 0;
  Slots s{};
  for (int i = 0; i < 20000; i++) {
    if (i % 64 == 0) s.b = &count;
    reset(s);
    sum += count;
  }
  printf("%lu\n", sum);
  return 0;
}
