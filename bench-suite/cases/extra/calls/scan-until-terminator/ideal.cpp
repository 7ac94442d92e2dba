// before.cpp as an ideal pass would leave it.
struct Source { const unsigned *at, *end; unsigned long hash; void refill(); };
void skip_field(Source &s) {
  Source l = s;
  for (;;) {
    if (l.at == l.end) s = l, s.refill(), l = s;
    unsigned x = *l.at++;
    l.hash = l.hash * 9 ^ x;
    if (x % 64 == 0) break;
  }
  s = l;
}
