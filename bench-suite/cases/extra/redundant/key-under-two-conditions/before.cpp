// A key is built from two members under one condition, and again under a second.
struct Cell { unsigned x, y; };
static unsigned key(const Cell &c) { return (c.x * 73856093u ^ c.y * 19349663u) % 251; }
long visit(const Cell &c, bool mark, bool read, long *grid) {
  if (mark) grid[key(c)]++;
  return read ? grid[key(c) + 1] : 0;
}
