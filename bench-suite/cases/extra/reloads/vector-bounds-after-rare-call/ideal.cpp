// before.cpp as an ideal pass would leave it.
#include <vector>

void on_negative(std::vector<int> &) noexcept;

long total(std::vector<int> &v) {
  long t = 0;
  const int *p = v.data(); unsigned long n = v.size();
  for (unsigned long i = 0; i < n; i++) {
    int x = p[i];
    if (x < 0) { on_negative(v); p = v.data(); n = v.size(); }
    t += x;
  }
  return t;
}
