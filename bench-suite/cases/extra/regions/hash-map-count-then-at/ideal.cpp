// before.cpp as an ideal pass would leave it.
#include <unordered_map>
long stock_of(const std::unordered_map<int, long> &stock, int item) {
  auto found = stock.find(item);
  return found != stock.end() ? found->second : -1;
}
