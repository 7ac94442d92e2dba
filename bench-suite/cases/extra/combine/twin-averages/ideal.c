// before.c as an ideal pass would leave it.
double smooth(const unsigned *v, long n, double start) {
  double fast = start;
  for (long i = 0; i < n; i++) {
    fast = fast * 0.75 + v[i];
  }
  return fast + 2 * fast;
}
