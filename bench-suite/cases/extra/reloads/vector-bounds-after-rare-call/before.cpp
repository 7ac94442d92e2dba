// The vector's bounds are reloaded and its size recomputed after each rare call's join.
#include <vector>

void on_negative(std::vector<int> &) noexcept;

long total(std::vector<int> &v) {
  long t = 0;
  for (unsigned long i = 0; i < v.size(); i++) {
    int x = v[i];
    if (x < 0) on_negative(v);
    t += x;
  }
  return t;
}
