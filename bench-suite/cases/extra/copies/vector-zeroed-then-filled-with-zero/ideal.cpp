#include <vector>
#include <algorithm>
long tally(std::vector<int> &bins);

long histogram(unsigned size) {
  std::vector<int> bins(size);
  return tally(bins);
}
