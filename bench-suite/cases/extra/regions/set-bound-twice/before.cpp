// lower_bound walks the same tree twice for the same key.
#include <set>
long next_free(const std::set<long> &slots, long from) {
  if (slots.lower_bound(from) == slots.end()) return -1;
  return *slots.lower_bound(from);
}
