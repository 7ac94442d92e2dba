// before.c as an ideal pass would leave it.
int cell(const int *g, unsigned w, unsigned h, unsigned x, unsigned y) {
  if (x >= w || y >= h) return 0;
  unsigned long k = (unsigned long)y * w + x;
  return g[k];
}
