// before.cpp as an ideal pass would leave it.
#include <algorithm>
#include <vector>
long rank_of(const std::vector<unsigned> &v, unsigned key) {
  auto at = std::lower_bound(v.begin(), v.end(), key);
  return at == v.end() || key < *at ? -1 : at - v.begin();
}
