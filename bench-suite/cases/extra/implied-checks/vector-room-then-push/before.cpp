// The size is below the capacity, so push_back's own test cannot fail.
#include <vector>


bool try_push(std::vector<int> &v, int x) {
  if (v.size() >= v.capacity()) return false;
  v.push_back(x);
  return true;
}
