// before.c as an ideal pass would leave it.
__attribute__((const)) unsigned edge(long);
unsigned widths(long n) {
  unsigned total = 0;
  unsigned low = n > 1 ? edge(0) : 0, high;
  for (long i = 1; i < n; i++, low = high) total ^= (high = edge(i)) - low;
  return total;
}
