// before.c as an ideal pass would leave it.
static unsigned energy(unsigned x) { return (x * x >> 5) ^ x; }
long first_burst(const unsigned *v, long n, unsigned limit) {
  if (n < 3) return -1;
  unsigned a = energy(v[0]), b = energy(v[1]), c;
  for (long i = 0; i + 2 < n; i++, a = b, b = c)
    if (a + b + (c = energy(v[i + 2])) == limit) return i;
  return -1;
}
