// The scanner's members go through memory in a loop that holds another, because of a rare call.
struct scanner { long words, hash, widest; };
void overlong(struct scanner *);
void scan(struct scanner *s, const unsigned *v, long n) {
  for (long i = 0; i < n; i++) {
    unsigned x = v[i];
    while (x % 8 == 0 && x) x /= 8;
    s->words++;
    s->hash = s->hash * 3 + x & 0xffffff;
    s->widest = x > s->widest ? x : s->widest;
    if (x < 900) overlong(s);
  }
}
