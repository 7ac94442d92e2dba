// before.c as an ideal pass would leave it.
struct image { const int *base; long stride; };
void page_in(struct image *);

long column(struct image *m, const long *rows, long n) {
  long total = 0;
  const int *base = m->base; long stride = m->stride;
  for (long i = 0; i < n; i++) {
    long row = rows[i];
    if (row == 0) { page_in(m); base = m->base; stride = m->stride; }
    total += base[row * stride];
  }
  return total;
}
