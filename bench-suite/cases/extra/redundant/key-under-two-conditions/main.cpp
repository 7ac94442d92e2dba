#include "../../driver.h"
struct Cell { unsigned x, y; };
long visit(const Cell &c, bool mark, bool read, long *grid);
static long grid[256];

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += visit(Cell{i, i >> 2}, i & 31, i & 63, grid);
  printf("%lu\n", sum + events);
}
