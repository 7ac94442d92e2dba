// Each round weighs the three channels of two pixels, one of which the round before weighed.
struct rgb { unsigned char r, g, b; };
static int luma(struct rgb p) { return (p.r * 77 + p.g * 150 + p.b * 29) >> 8; }
int first_edge(const struct rgb *row, int width, int step) {
  for (int x = 1; x < width; x++)
    if (luma(row[x]) - luma(row[x - 1]) > step) return x;
  return 0;
}
