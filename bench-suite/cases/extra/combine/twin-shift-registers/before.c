// Two shift registers start equal and get the same feedback.
unsigned scramble_pair(const unsigned *v, long n) {
  unsigned tx = 0xace1, rx = 0xace1, errors = 0;
  for (long i = 0; i < n; i++) {
    tx = tx >> 1 ^ (-(tx & 1) & 0xb400);
    rx = rx >> 1 ^ (-(rx & 1) & 0xb400);
    errors += (v[i] ^ tx ^ rx) & 1;
  }
  return errors + tx;
}
