// before.c as an ideal pass would leave it.
__attribute__((const)) unsigned next_state(unsigned);
unsigned streams(unsigned seed, long n) {
  unsigned a = seed, total = 0;
  while (n--) {
    a = next_state(a);
    total += a >> 3 ^ a;
  }
  return total;
}
