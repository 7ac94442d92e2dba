// before.c as an ideal pass would leave it.
struct set { unsigned *items; long n; };
__attribute__((pure)) long set_size(const struct set *);
void drop(struct set *, long), warn(long);
unsigned sweep(struct set *s) {
  unsigned total = 0;
  for (long i = 0, n = set_size(s); i < n; i++) {
    unsigned x = s->items[i];
    if (x < 3000) drop(s, i), n = set_size(s);
    else if (x % 128 == 1) warn(i), n = set_size(s);
    total += x;
  }
  return total;
}
