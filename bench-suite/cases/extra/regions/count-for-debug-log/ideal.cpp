// before.cpp as an ideal pass would leave it.
#include <algorithm>
#include <vector>
extern int verbosity;
void log_count(long);
unsigned first_or_zero(const std::vector<unsigned> &v) {
  if (verbosity > 2) log_count(std::count_if(v.begin(), v.end(), [](unsigned x) { return x > 500000; }));
  return v.empty() ? 0 : v[0];
}
