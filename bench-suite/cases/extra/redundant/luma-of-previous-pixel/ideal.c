// before.c as an ideal pass would leave it.
struct rgb { unsigned char r, g, b; };
static int luma(struct rgb p) { return (p.r * 77 + p.g * 150 + p.b * 29) >> 8; }
int first_edge(const struct rgb *row, int width, int step) {
  if (width < 2) return 0;
  int last = luma(row[0]), next;
  for (int x = 1; x < width; x++, last = next)
    if ((next = luma(row[x])) - last > step) return x;
  return 0;
}
