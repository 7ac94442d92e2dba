// before.cpp as an ideal pass would leave it.
struct Slots { int *a, *b, *c, *d; };
void release(int *) noexcept;

static void drop(int *&p) {
  if (p) { release(p); p = nullptr; }
}
void reset(Slots &s) { drop(s.a); drop(s.b); drop(s.c); drop(s.d); }
