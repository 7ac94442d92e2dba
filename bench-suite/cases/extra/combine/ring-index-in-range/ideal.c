// before.c as an ideal pass would leave it.
void out_of_range(unsigned);
unsigned ring_sum(const unsigned *ring, const unsigned *v, long n) {
  unsigned at = 0, total = 0;
  for (long i = 0; i < n; i++) {
    total += ring[at] ^ v[i];
    if (++at == 16) at = 0;
  }
  return total;
}
