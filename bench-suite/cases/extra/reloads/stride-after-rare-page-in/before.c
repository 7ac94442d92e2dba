// The base and stride are reloaded after each join with the rare page-in.
struct image { const int *base; long stride; };
void page_in(struct image *);

long column(struct image *m, const long *rows, long n) {
  long total = 0;
  for (long i = 0; i < n; i++) {
    long row = rows[i];
    if (row == 0) page_in(m);
    total += m->base[row * m->stride];
  }
  return total;
}
