// before.cpp as an ideal pass would leave it.
struct Stack { long *top; long peak; };
void trace(Stack &) noexcept;

long apply(Stack &s, long v, bool tracing) {
  if (!tracing) { *s.top = v; return v * 3; }
  *s.top++ = v;
  trace(s);
  return *--s.top * 3;
}
