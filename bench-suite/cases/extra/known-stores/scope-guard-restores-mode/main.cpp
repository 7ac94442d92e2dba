#include <stdio.h>

struct Context { int mode; long cached; const char *where; };
long evaluate(Context &) noexcept;

long get(Context &c);

long evaluate(Context &c) noexcept { return c.mode + c.where[0]; }

int main() {
  unsigned long sum = 0;
  Context c{1, 0, "top"};
  for (int i = 0; i < 20000; i++) {
    c.cached = i & 255;
    sum += get(c) + c.mode;
  }
  printf("%lu\n", sum);
  return 0;
}
