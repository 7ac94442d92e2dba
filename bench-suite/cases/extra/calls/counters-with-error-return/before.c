// The counters go through memory in each round, because of a rare call that may end the loop.
struct audit { long rows, total, mask, worst; };
int review(struct audit *, long);
int audit_all(struct audit *a, const unsigned *v, long n) {
  for (long i = 0; i < n; i++) {
    long x = v[i];
    a->rows++;
    a->total = a->total / 2 + x;
    a->mask = a->mask * 2 & 0xffff ^ x;
    if (x > a->worst) a->worst = x;
    if (x < 4000 && review(a, i)) return 1;
  }
  return 0;
}
