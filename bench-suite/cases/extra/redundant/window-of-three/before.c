// Each round squares three neighbours, two of which the round before squared.
static unsigned energy(unsigned x) { return (x * x >> 5) ^ x; }
long first_burst(const unsigned *v, long n, unsigned limit) {
  for (long i = 0; i + 2 < n; i++)
    if (energy(v[i]) + energy(v[i + 1]) + energy(v[i + 2]) == limit) return i;
  return -1;
}
