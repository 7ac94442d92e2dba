// Each handle is set to null even when the test has just found it null.
struct Slots { int *a, *b, *c, *d; };
void release(int *) noexcept;

static void drop(int *&p) {
  if (p) release(p);
  p = nullptr;
}
void reset(Slots &s) { drop(s.a); drop(s.b); drop(s.c); drop(s.d); }
