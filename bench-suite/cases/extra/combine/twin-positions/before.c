// Two positions start equal and advance alike, by a step that depends on the data.
unsigned walk(const unsigned *v, long n) {
  unsigned read = 0, write = 0, total = 0;
  for (long i = 0; i < n; i++) {
    total += v[read & 127] ^ v[(write & 127) + 1];
    read += (v[i] & 3) + 1;
    write += (v[i] & 3) + 1;
  }
  return total;
}
