#include <stdio.h>
#include <optional>

long limit(const std::optional<long> &v, const int *history);

int main() {
  unsigned long sum = 0;
  int history[12] = {50, 60, 70};
  for (int i = 0; i < 20000; i++) {
    std::optional<long> v;
    if (i & 127) v = i;
    sum += limit(v, history);
  }
  printf("%lu\n", sum);
  return 0;
}
