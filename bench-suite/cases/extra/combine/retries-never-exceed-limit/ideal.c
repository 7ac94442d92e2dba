// before.c as an ideal pass would leave it.
unsigned back_off(unsigned);
unsigned send_all(const unsigned *v, long n) {
  unsigned retries = 0, cost = 0;
  for (long i = 0; i < n; i++) {
    cost += retries * v[i];
    retries = retries < 3 && v[i] & 2 ? retries + 1 : 0;
  }
  return cost;
}
