#include <stdio.h>
#include <string>

struct Scanner { std::string text; const unsigned char *classes; };
void escape(Scanner &) noexcept;

long classify(Scanner &s, long n);

static unsigned char classes[256];
void escape(Scanner &) noexcept { classes['a']++; }

int main() {
  unsigned long sum = 0;
  Scanner s{std::string(32, 'a'), classes};
  for (int i = 0; i < 20000; i++) {
    s.text[4] = char(i & 127);
    sum += classify(s, 32);
  }
  printf("%lu\n", sum);
  return 0;
}
