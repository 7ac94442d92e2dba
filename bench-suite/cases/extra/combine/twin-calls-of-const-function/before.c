// Two generators start from one seed, and step by the same function.
__attribute__((const)) unsigned next_state(unsigned);
unsigned streams(unsigned seed, long n) {
  unsigned a = seed, b = seed, total = 0;
  while (n--) {
    a = next_state(a);
    b = next_state(b);
    total += a >> 3 ^ b;
  }
  return total;
}
