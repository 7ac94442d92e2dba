// before.c as an ideal pass would leave it.
struct audit { long rows, total, mask, worst; };
int review(struct audit *, long);
int audit_all(struct audit *a, const unsigned *v, long n) {
  struct audit l = *a;
  for (long i = 0; i < n; i++) {
    long x = v[i];
    l.rows++;
    l.total = l.total / 2 + x;
    l.mask = l.mask * 2 & 0xffff ^ x;
    if (x > l.worst) l.worst = x;
    if (x < 4000) {
      *a = l;
      if (review(a, i)) return 1;
      l = *a;
    }
  }
  *a = l;
  return 0;
}
