#include <stdio.h>

struct Span { long start, end; };

long settle(Span *spans, const Span &candidate);

int main() {
  unsigned long sum = 0;
  Span best{}, next{};
  for (int i = 0; i < 20000; i++) {
    next.start = (i & 255) - 1;
    sum += settle(&best, next) + best.start;
  }
  printf("%lu\n", sum);
  return 0;
}
