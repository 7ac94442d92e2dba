#include "../../driver.h"
#include <unordered_map>
long stock_of(const std::unordered_map<int, long> &stock, int item);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::unordered_map<int, long> stock; for (int i = 0; i < 250; i++) stock[i * 3] = i;
  for (unsigned i = 0; i < 4000; i++) sum += stock_of(stock, (i & 255) * 3);
  printf("%lu\n", sum + events);
}
