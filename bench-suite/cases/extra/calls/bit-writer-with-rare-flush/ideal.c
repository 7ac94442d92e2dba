// before.c as an ideal pass would leave it.
struct writer { unsigned long bits; long used, symbols; };
void flush(struct writer *);
void put_all(struct writer *w, const unsigned *s, long n) {
  struct writer l = *w;
  for (long i = 0; i < n; i++) {
    int c = s[i];
    l.bits = l.bits << 1 | (c & 1);
    l.symbols++;
    if (++l.used == 64) *w = l, flush(w), l = *w;
  }
  *w = l;
}
