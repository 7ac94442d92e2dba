// before.c as an ideal pass would leave it.
struct sums { unsigned long low, high, blocks; };
void saturated(struct sums *);
void update(struct sums *s, const unsigned *v, const unsigned *end) {
  struct sums l = *s;
  for (; v != end; v++) {
    l.low = l.low + *v & 0xfffff;
    l.high = l.high + l.low & 0xffffff;
    l.blocks += *v >> 19;
    if (l.low > 0xff000) *s = l, saturated(s), l = *s;
  }
  *s = l;
}
