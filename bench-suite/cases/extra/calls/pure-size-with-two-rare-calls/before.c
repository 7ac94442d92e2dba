// The size is asked for in each round, because two rare calls could change it.
struct set { unsigned *items; long n; };
__attribute__((pure)) long set_size(const struct set *);
void drop(struct set *, long), warn(long);
unsigned sweep(struct set *s) {
  unsigned total = 0;
  for (long i = 0; i < set_size(s); i++) {
    unsigned x = s->items[i];
    if (x < 3000) drop(s, i);
    else if (x % 128 == 1) warn(i);
    total += x;
  }
  return total;
}
