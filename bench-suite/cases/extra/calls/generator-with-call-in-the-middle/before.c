// The state goes through memory in each round, and the rare call lies between two updates.
struct rng { unsigned long a, b, drawn, last; };
void reseed(struct rng *);
void draw(struct rng *r, unsigned *out, long n) {
  for (long i = 0; i < n; i++) {
    r->a = r->a * 5 + 1;
    if (++r->drawn % 256 == 0) reseed(r);
    r->b = (r->b << 7 | r->b >> 57) ^ r->a;
    r->last = r->last * 3 + r->b;
    out[i] = r->last;
  }
}
