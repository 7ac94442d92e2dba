// before.cpp as an ideal pass would leave it.
#include <numeric>
#include <vector>
struct Account { bool closed; int tier; std::vector<unsigned> items; };
unsigned long fee(const Account &a) {
  if (a.closed) return 0;
  if (a.tier > 0) return 5;
  return std::accumulate(a.items.begin(), a.items.end(), 0ul) / 100;
}
