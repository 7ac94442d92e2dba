#include <stdio.h>
#include <vector>


bool try_push(std::vector<int> &v, int x);

int main() {
  unsigned long sum = 0;
  std::vector<int> v;
  v.reserve(500);
  for (int i = 0; i < 20000; i++) {
    if (!try_push(v, i)) { sum += v.back(); v.clear(); }
  }
  printf("%lu\n", sum);
  return 0;
}
