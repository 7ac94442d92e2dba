// The cell is read before the cursor may move, and read again after the join.
struct grid { unsigned *cells; long stride; };
void moved(long);
static unsigned at(const struct grid *g, long x, long y) { return g->cells[y * g->stride + x] * 7 >> 2; }
unsigned step(const struct grid *g, long x, long y, int key) {
  unsigned before = at(g, x, y);
  if (key == 'h') moved(--x);
  else if (key == 'j') moved(++y);
  return before * at(g, x, y);
}
