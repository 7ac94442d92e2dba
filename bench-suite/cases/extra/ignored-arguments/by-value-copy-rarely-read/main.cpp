#include <stdio.h>

struct Style { long v[20]; };
long draw_styled(const Style &, int) noexcept;

long render(const Style &s, int glyph);

long draw_styled(const Style &s, int g) noexcept { return s.v[0] + s.v[7] + g; }

int main() {
  unsigned long sum = 0;
  Style s{{1, 2, 3}};
  for (int i = 0; i < 20000; i++) {
    sum += render(s, i & 255);
  }
  printf("%lu\n", sum);
  return 0;
}
