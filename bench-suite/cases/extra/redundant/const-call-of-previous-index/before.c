// Each round calls a costly function on its index and on the one before.
__attribute__((const)) unsigned edge(long);
unsigned widths(long n) {
  unsigned total = 0;
  for (long i = 1; i < n; i++) total ^= edge(i) - edge(i - 1);
  return total;
}
