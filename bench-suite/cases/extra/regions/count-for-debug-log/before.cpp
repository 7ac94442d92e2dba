// Matches are counted for a log line that is seldom written.
#include <algorithm>
#include <vector>
extern int verbosity;
void log_count(long);
unsigned first_or_zero(const std::vector<unsigned> &v) {
  long large = std::count_if(v.begin(), v.end(), [](unsigned x) { return x > 500000; });
  if (verbosity > 2) log_count(large);
  return v.empty() ? 0 : v[0];
}
