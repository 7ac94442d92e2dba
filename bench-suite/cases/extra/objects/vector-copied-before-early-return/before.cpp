// The vector is copied before the test that usually returns.
#include <vector>
long median(std::vector<int> &values);

long summarise(const std::vector<int> &values, bool exact) {
  std::vector<int> sorted = values;
  if (!exact) return values.size();
  return median(sorted);
}
