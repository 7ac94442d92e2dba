// before.c as an ideal pass would leave it.
void rebalance(unsigned *);
unsigned long shares(unsigned *weights, int k, const unsigned *v, long n) {
  unsigned long out = 0;
  unsigned total = 0, valid = 0;
  for (long i = 0; i < n; i++) {
    if (!valid) {
      total = 0, valid = 1;
      for (int j = 0; j < k; j++) total = total * 3 + weights[j];
    }
    out += v[i] ^ total;
    if (v[i] < 5000) rebalance(weights), valid = 0;
  }
  return out;
}
