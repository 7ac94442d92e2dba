// Each round takes the reciprocal of two neighbours, one of which the round before took.
double first_drop(const unsigned *v, long n, double limit) {
  for (long i = 0; i < n - 1; i++) {
    double drop = 1 / (v[i] + 0.5) - 1 / (v[i + 1] + 0.5);
    if (drop > limit) return drop;
  }
  return 0;
}
