// before.c as an ideal pass would leave it.
__attribute__((pure)) unsigned key_of(const unsigned *);
int is_sorted(const unsigned *v, long n) {
  if (n < 2) return 1;
  unsigned left = key_of(v), right;
  for (long i = 1; i < n; i++, left = right)
    if (left > (right = key_of(v + i))) return 0;
  return 1;
}
