// Two bounds of a local box start equal and see the same values.
#include <algorithm>
#include <span>
unsigned long corner(std::span<const unsigned> v, unsigned start) {
  struct { unsigned x, y; } low{start, start};
  for (unsigned p : v) {
    low.x = std::min(low.x + 9, p);
    low.y = std::min(low.y + 9, p);
  }
  return low.x * 3ul + low.y;
}
