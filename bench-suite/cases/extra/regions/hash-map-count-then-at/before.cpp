// count() and at() walk the same bucket for the same key.
#include <unordered_map>
long stock_of(const std::unordered_map<int, long> &stock, int item) {
  return stock.count(item) ? stock.at(item) : -1;
}
