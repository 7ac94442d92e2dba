// The vector's elements start as zeros, and are then set to zero.
#include <vector>
#include <algorithm>
long tally(std::vector<int> &bins);

long histogram(unsigned size) {
  std::vector<int> bins(size);
  std::fill(bins.begin(), bins.end(), 0);
  return tally(bins);
}
