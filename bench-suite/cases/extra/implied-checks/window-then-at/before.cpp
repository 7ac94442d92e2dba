// The window was checked against the size, so none of the at() calls can throw.
#include <vector>

int smooth(const std::vector<int> &v, unsigned long i) {
  if (i >= v.size() || v.size() - i < 3) return 0;
  return v.at(i) + 2 * v.at(i + 1) + v.at(i + 2);
}
