// A nest of two loops computes a norm that only the failure needs.
void diverged(unsigned);
static unsigned norm(const unsigned *m, int n) {
  unsigned best = 0;
  for (int y = 0; y < n; y++) {
    unsigned row = 0;
    for (int x = 0; x < n; x++) row += m[y * n + x];
    if (row > best) best = row;
  }
  return best;
}
int check(const unsigned *m, int n, int steps, int *calls) {
  unsigned size = norm(m, n);
  if (steps < 60) return ++*calls;
  diverged(size);
  return -1;
}
