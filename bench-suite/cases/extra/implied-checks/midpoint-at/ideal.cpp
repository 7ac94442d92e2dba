// before.cpp as an ideal pass would leave it.
#include <vector>

unsigned long lower(const std::vector<int> &v, int key) {
  unsigned long lo = 0, hi = v.size();
  while (lo < hi) {
    unsigned long mid = lo + (hi - lo) / 2;
    if (v[mid] < key) lo = mid + 1; else hi = mid;
  }
  return lo;
}
