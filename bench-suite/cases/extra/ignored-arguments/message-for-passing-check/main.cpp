#include <stdio.h>

void report(const char *) noexcept;

int halve(int x);

static long reports;
void report(const char *s) noexcept { reports += s[0]; }

int main() {
  unsigned long sum = 0;
  for (int i = 0; i < 20000; i++) {
    sum += halve(i) + reports;
  }
  printf("%lu\n", sum);
  return 0;
}
