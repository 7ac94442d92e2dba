// before.c as an ideal pass would leave it.
unsigned scramble_pair(const unsigned *v, long n) {
  unsigned tx = 0xace1, errors = 0;
  for (long i = 0; i < n; i++) {
    tx = tx >> 1 ^ (-(tx & 1) & 0xb400);
    errors += v[i] & 1;
  }
  return errors + tx;
}
