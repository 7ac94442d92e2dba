// A helper fills a temporary, which is then assigned to the member.
#include <array>
using Row = std::array<long, 48>;

[[gnu::noinline]] static Row row_of(long seed) {
  Row row{};
  row[seed & 31] = seed;
  return row;
}

void reset(Row *rows, int which, long seed) { rows[which] = row_of(seed); }
