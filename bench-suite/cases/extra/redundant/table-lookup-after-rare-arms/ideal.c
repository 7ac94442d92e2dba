// before.c as an ideal pass would leave it.
struct table { unsigned **pages; unsigned shift, mask; };
void on_miss(unsigned), on_fault(unsigned);
static unsigned lookup(const struct table *t, unsigned a) { return t->pages[a >> t->shift][a & t->mask]; }
unsigned access_word(const struct table *t, unsigned a, int state, float *seen) {
  if (state == 1) on_miss(a);
  else if (state == 2) on_fault(a);
  else {
    unsigned word = lookup(t, a);
    *seen = (int)word;
    return word + 1;
  }
  return lookup(t, a) + 1;
}
