#include <vector>
long median(std::vector<int> &values);

long summarise(const std::vector<int> &values, bool exact) {
  if (!exact) return values.size();
  std::vector<int> sorted = values;
  return median(sorted);
}
