#include <stdio.h>
#include <vector>

unsigned long lower(const std::vector<int> &v, int key);

int main() {
  unsigned long sum = 0;
  std::vector<int> v;
  for (int k = 0; k < 200; k++) v.push_back(k * 5);
  for (int i = 0; i < 20000; i++) {
    sum += lower(v, i & 1023);
  }
  printf("%lu\n", sum);
  return 0;
}
