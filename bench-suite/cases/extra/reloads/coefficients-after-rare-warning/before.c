// The coefficients are reloaded in every round, since a rare call might change them.
struct filter { long gain, offset; int shift; };
void warn(struct filter *);

long run(struct filter *f, const int *v, long n) {
  long total = 0;
  for (long i = 0; i < n; i++) {
    if (v[i] < 0) warn(f);
    total += v[i] ^ (f->gain * f->offset >> f->shift);
  }
  return total;
}
