// The index wraps at 16, so the check against 64 never fails.
void out_of_range(unsigned);
unsigned ring_sum(const unsigned *ring, const unsigned *v, long n) {
  unsigned at = 0, total = 0;
  for (long i = 0; i < n; i++) {
    if (at >= 64) out_of_range(at);
    total += ring[at] ^ v[i];
    if (++at == 16) at = 0;
  }
  return total;
}
