// The total is computed first, and two early returns do not need it.
#include <numeric>
#include <vector>
struct Account { bool closed; int tier; std::vector<unsigned> items; };
unsigned long fee(const Account &a) {
  unsigned long total = std::accumulate(a.items.begin(), a.items.end(), 0ul);
  if (a.closed) return 0;
  if (a.tier > 0) return 5;
  return total / 100;
}
