// The least row mostly is the first already, and is swapped with itself.
#include <utility>

struct Row { long key, cells[9]; };

void least_first(Row *r) {
  Row *least = r[1].key < r[0].key ? r + 1 : r;
  std::swap(*r, *least);
}
