// Each round calls a pure function on an element, which the round before did for its neighbour.
__attribute__((pure)) unsigned key_of(const unsigned *);
int is_sorted(const unsigned *v, long n) {
  for (long i = 1; i < n; i++)
    if (key_of(v + i - 1) > key_of(v + i)) return 0;
  return 1;
}
