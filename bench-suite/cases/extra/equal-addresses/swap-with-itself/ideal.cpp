// before.cpp as an ideal pass would leave it.
#include <utility>

struct Row { long key, cells[9]; };

void least_first(Row *r) {
  Row *least = r[1].key < r[0].key ? r + 1 : r;
  if (least != r) std::swap(*r, *least);
}
