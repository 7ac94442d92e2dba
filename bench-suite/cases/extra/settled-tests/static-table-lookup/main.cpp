#include <stdio.h>

struct Table { unsigned char weight[256]; Table() noexcept; };

long weigh(const char *s);

Table::Table() noexcept { for (int i = 0; i < 256; i++) weight[i] = i % 7; }

int main() {
  unsigned long sum = 0;
  for (int i = 0; i < 20000; i++) {
    sum += weigh(&"the quick brown fox jumps over the dog"[i & 7]);
  }
  printf("%lu\n", sum);
  return 0;
}
