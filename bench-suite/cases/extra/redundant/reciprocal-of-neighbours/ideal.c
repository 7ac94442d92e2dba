// before.c as an ideal pass would leave it.
double first_drop(const unsigned *v, long n, double limit) {
  if (n < 2) return 0;
  double last = 1 / (v[0] + 0.5);
  for (long i = 0; i < n - 1; i++) {
    double next = 1 / (v[i + 1] + 0.5), drop = last - next;
    last = next;
    if (drop > limit) return drop;
  }
  return 0;
}
