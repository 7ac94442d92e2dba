#include <stdio.h>

struct tree { struct tree *left, *right; long value; };

long total(const struct tree *t);

int main(void) {
  unsigned long sum = 0;
  struct tree a = {0, 0, 1}, b = {0, 0, 2}, c = {&a, &b, 3}, d = {&c, 0, 4};
  for (int i = 0; i < 20000; i++) {
    a.value = i;
    sum += total(&d);
  }
  printf("%lu\n", sum);
  return 0;
}
