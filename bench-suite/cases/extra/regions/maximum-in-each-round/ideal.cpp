// before.cpp as an ideal pass would leave it.
#include <algorithm>
#include <vector>
int near_peak(const std::vector<unsigned> &v) {
  int count = 0;
  unsigned peak = v.empty() ? 0 : *std::max_element(v.begin(), v.end());
  for (unsigned x : v) count += x * 2 > peak;
  return count;
}
