#include <stdio.h>

struct Stack { long *top; long peak; };
void trace(Stack &) noexcept;

long apply(Stack &s, long v, bool tracing);

void trace(Stack &s) noexcept { s.peak += s.top[-1]; }

int main() {
  unsigned long sum = 0;
  long cells[4] = {};
  Stack s{cells, 0};
  for (int i = 0; i < 20000; i++) {
    sum += apply(s, i, i % 256 == 0) + s.peak;
  }
  printf("%lu\n", sum);
  return 0;
}
