// before.cpp as an ideal pass would leave it.
#include <algorithm>
#include <span>
unsigned long corner(std::span<const unsigned> v, unsigned start) {
  struct { unsigned x; } low{start};
  for (unsigned p : v) {
    low.x = std::min(low.x + 9, p);
  }
  return low.x * 3ul + low.x;
}
