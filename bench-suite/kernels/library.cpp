// The loops of the C++ standard library.
#include "kernel.h"
#include <algorithm>
#include <map>
#include <queue>
#include <vector>

ON_NUMBERS(std_sort, 2048) {
  std::sort(out, std::copy(a, a + n, out));
  return out[n / 3];
}

ON_NUMBERS(std_minmax_element, 4096) {
  auto extremes = std::minmax_element(a, a + n);
  return extremes.second - extremes.first;
}

ON_REALS(std_max_element, 4096) { return std::max_element(x, x + n) - x; }

ON_NUMBERS(std_upper_bound, 2048) {
  std::vector<int> tails;
  for (int i = 0; i < n; i++) {
    auto place = std::upper_bound(tails.begin(), tails.end(), a[i]);
    if (place == tails.end())
      tails.push_back(a[i]);
    else
      *place = a[i];
  }
  return tails.size();
}

ON_NUMBERS(std_priority_queue, 2048) {
  std::priority_queue<int> queue(a, a + n);
  for (int i = 0; !queue.empty(); queue.pop())
    out[i++] = queue.top();
  return out[n / 3];
}

ON_NUMBERS(std_map, 4096) {
  std::map<int, int> counts;
  for (int i = 0; i < n; i++)
    counts[a[i] / 256]++;
  return counts.size() + counts.begin()->second;
}
