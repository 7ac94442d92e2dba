#include <stdio.h>
#include <vector>

void on_negative(std::vector<int> &) noexcept;

long total(std::vector<int> &v);

void on_negative(std::vector<int> &v) noexcept { v[0]++; }

int main() {
  unsigned long sum = 0;
  std::vector<int> v(32, 2);
  for (int i = 0; i < 20000; i++) {
    v[5] = (i & 127) - 1;
    sum += total(v);
  }
  printf("%lu\n", sum);
  return 0;
}
