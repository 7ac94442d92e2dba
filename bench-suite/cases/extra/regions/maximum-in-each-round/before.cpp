// The largest element is searched for again for each element.
#include <algorithm>
#include <vector>
int near_peak(const std::vector<unsigned> &v) {
  int count = 0;
  for (unsigned x : v) count += x * 2 > *std::max_element(v.begin(), v.end());
  return count;
}
