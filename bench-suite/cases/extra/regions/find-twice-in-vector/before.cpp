// The vector is searched to test for the key, and again for its position.
#include <algorithm>
#include <vector>
long slot_of(const std::vector<unsigned> &v, unsigned key) {
  if (std::find(v.begin(), v.end(), key) == v.end()) return -1;
  return std::find(v.begin(), v.end(), key) - v.begin();
}
