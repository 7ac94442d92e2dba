// before.cpp as an ideal pass would leave it.
#include <set>
long next_free(const std::set<long> &slots, long from) {
  auto at = slots.lower_bound(from);
  return at == slots.end() ? -1 : *at;
}
