#include <vector>

static long sum_of(const std::vector<int> &values) {
  long total = 0;
  for (int value : values) total += value;
  return total;
}

long mean(const std::vector<int> &values) { return sum_of(values) / 6; }
