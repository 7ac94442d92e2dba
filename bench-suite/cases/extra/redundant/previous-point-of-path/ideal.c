// before.c as an ideal pass would leave it.
struct point { unsigned x, y; };
static unsigned project(const struct point *p) { return (p->x * 13 + p->y * 7) >> 4; }
long first_gap(const struct point *path, long n, unsigned limit) {
  if (n < 2) return 0;
  unsigned last = project(path), next;
  for (long i = 1; i < n; i++, last = next)
    if (((next = project(path + i)) ^ last) > limit) return i;
  return 0;
}
