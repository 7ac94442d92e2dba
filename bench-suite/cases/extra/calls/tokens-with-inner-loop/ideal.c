// before.c as an ideal pass would leave it.
struct scanner { long words, hash, widest; };
void overlong(struct scanner *);
void scan(struct scanner *s, const unsigned *v, long n) {
  struct scanner l = *s;
  for (long i = 0; i < n; i++) {
    unsigned x = v[i];
    while (x % 8 == 0 && x) x /= 8;
    l.words++;
    l.hash = l.hash * 3 + x & 0xffffff;
    l.widest = x > l.widest ? x : l.widest;
    if (x < 900) *s = l, overlong(s), l = *s;
  }
  *s = l;
}
