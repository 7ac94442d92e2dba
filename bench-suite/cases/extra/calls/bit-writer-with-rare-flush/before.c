// The writer's state goes through memory in each round because of the rare flush.
struct writer { unsigned long bits; long used, symbols; };
void flush(struct writer *);
void put_all(struct writer *w, const unsigned *s, long n) {
  for (long i = 0; i < n; i++) {
    int c = s[i];
    w->bits = w->bits << 1 | (c & 1);
    w->symbols++;
    if (++w->used == 64) flush(w);
  }
}
