// before.cpp as an ideal pass would leave it.
#include <algorithm>
#include <vector>
long slot_of(const std::vector<unsigned> &v, unsigned key) {
  auto at = std::find(v.begin(), v.end(), key);
  return at == v.end() ? -1 : at - v.begin();
}
