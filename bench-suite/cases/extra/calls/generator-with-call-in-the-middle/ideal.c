// before.c as an ideal pass would leave it.
struct rng { unsigned long a, b, drawn, last; };
void reseed(struct rng *);
void draw(struct rng *r, unsigned *out, long n) {
  struct rng l = *r;
  for (long i = 0; i < n; i++) {
    l.a = l.a * 5 + 1;
    if (++l.drawn % 256 == 0) *r = l, reseed(r), l = *r;
    l.b = (l.b << 7 | l.b >> 57) ^ l.a;
    l.last = l.last * 3 + l.b;
    out[i] = l.last;
  }
  *r = l;
}
