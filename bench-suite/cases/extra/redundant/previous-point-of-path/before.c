// Each round projects two points, of which the round before projected one.
struct point { unsigned x, y; };
static unsigned project(const struct point *p) { return (p->x * 13 + p->y * 7) >> 4; }
long first_gap(const struct point *path, long n, unsigned limit) {
  for (long i = 1; i < n; i++)
    if ((project(path + i) ^ project(path + i - 1)) > limit) return i;
  return 0;
}
