// The count of retries is reset at 3, so the back-off above 5 never runs.
unsigned back_off(unsigned);
unsigned send_all(const unsigned *v, long n) {
  unsigned retries = 0, cost = 0;
  for (long i = 0; i < n; i++) {
    if (retries > 5) cost += back_off(retries);
    cost += retries * v[i];
    retries = retries < 3 && v[i] & 2 ? retries + 1 : 0;
  }
  return cost;
}
