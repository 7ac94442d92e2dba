// binary_search and lower_bound bisect the same range for the same key.
#include <algorithm>
#include <vector>
long rank_of(const std::vector<unsigned> &v, unsigned key) {
  if (!std::binary_search(v.begin(), v.end(), key)) return -1;
  return std::lower_bound(v.begin(), v.end(), key) - v.begin();
}
