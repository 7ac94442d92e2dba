// before.c as an ideal pass would leave it.
struct filter { long gain, offset; int shift; };
void warn(struct filter *);

long run(struct filter *f, const int *v, long n) {
  long total = 0;
  if (n <= 0) return 0;
  long k = f->gain * f->offset >> f->shift;
  for (long i = 0; i < n; i++) {
    if (v[i] < 0) { warn(f); k = f->gain * f->offset >> f->shift; }
    total += v[i] ^ k;
  }
  return total;
}
