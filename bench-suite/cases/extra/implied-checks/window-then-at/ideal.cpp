// before.cpp as an ideal pass would leave it.
#include <vector>

int smooth(const std::vector<int> &v, unsigned long i) {
  if (i >= v.size() || v.size() - i < 3) return 0;
  return v[i] + 2 * v[i + 1] + v[i + 2];
}
