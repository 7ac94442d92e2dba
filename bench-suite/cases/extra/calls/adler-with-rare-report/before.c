// The running sums go through memory in each round, because of the rare report.
struct sums { unsigned long low, high, blocks; };
void saturated(struct sums *);
void update(struct sums *s, const unsigned *v, const unsigned *end) {
  for (; v != end; v++) {
    s->low = s->low + *v & 0xfffff;
    s->high = s->high + s->low & 0xffffff;
    s->blocks += *v >> 19;
    if (s->low > 0xff000) saturated(s);
  }
}
