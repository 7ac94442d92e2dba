// before.c as an ideal pass would leave it.
unsigned walk(const unsigned *v, long n) {
  unsigned read = 0, total = 0;
  for (long i = 0; i < n; i++) {
    total += v[read & 127] ^ v[(read & 127) + 1];
    read += (v[i] & 3) + 1;
  }
  return total;
}
