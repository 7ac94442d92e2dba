// An inner loop sums the weights in each round, because the rare call could change them.
void rebalance(unsigned *);
unsigned long shares(unsigned *weights, int k, const unsigned *v, long n) {
  unsigned long out = 0;
  for (long i = 0; i < n; i++) {
    unsigned total = 0;
    for (int j = 0; j < k; j++) total = total * 3 + weights[j];
    out += v[i] ^ total;
    if (v[i] < 5000) rebalance(weights);
  }
  return out;
}
