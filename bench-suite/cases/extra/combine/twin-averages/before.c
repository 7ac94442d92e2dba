// Two floating-point averages start equal and get the same update.
double smooth(const unsigned *v, long n, double start) {
  double fast = start, slow = start;
  for (long i = 0; i < n; i++) {
    fast = fast * 0.75 + v[i];
    slow = slow * 0.75 + v[i];
  }
  return fast + 2 * slow;
}
