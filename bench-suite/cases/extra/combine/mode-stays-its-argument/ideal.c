// before.c as an ideal pass would leave it.
unsigned switch_mode(unsigned);
unsigned encode(const unsigned *v, long n, unsigned initial) {
  unsigned mode = initial, total = 0;
  for (long i = 0; i < n; i++) {
    total = total * 9 + (v[i] ^ mode);
  }
  return total;
}
