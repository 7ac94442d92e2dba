#include <array>
using Row = std::array<long, 48>;

[[gnu::noinline]] static void row_of(Row &row, long seed) {
  row = {};
  row[seed & 31] = seed;
}

void reset(Row *rows, int which, long seed) { row_of(rows[which], seed); }
