#include <stdio.h>
#include <vector>

int smooth(const std::vector<int> &v, unsigned long i);

int main() {
  unsigned long sum = 0;
  std::vector<int> v(100, 3);
  for (int i = 0; i < 20000; i++) {
    sum += smooth(v, i & 63);
  }
  printf("%lu\n", sum);
  return 0;
}
