// before.cpp as an ideal pass would leave it.
struct Cell { unsigned x, y; };
static unsigned key(const Cell &c) { return (c.x * 73856093u ^ c.y * 19349663u) % 251; }
long visit(const Cell &c, bool mark, bool read, long *grid) {
  unsigned at = key(c);
  if (mark) grid[at]++;
  return read ? grid[at + 1] : 0;
}
