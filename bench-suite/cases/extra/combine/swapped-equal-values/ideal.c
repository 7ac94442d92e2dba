// before.c as an ideal pass would leave it.
unsigned alternate(const unsigned *v, long n, unsigned seed) {
  unsigned front = seed, total = 0;
  for (long i = 0; i < n; i++) {
    total = total * 5 + front;
    front ^= v[i];
  }
  return total;
}
