// The mode is reset only if it differs from its first value, which it never does.
unsigned switch_mode(unsigned);
unsigned encode(const unsigned *v, long n, unsigned initial) {
  unsigned mode = initial, total = 0;
  for (long i = 0; i < n; i++) {
    if (mode != initial) mode = switch_mode(mode);
    total = total * 9 + (v[i] ^ mode);
    if (v[i] & 8) mode = initial;
  }
  return total;
}
