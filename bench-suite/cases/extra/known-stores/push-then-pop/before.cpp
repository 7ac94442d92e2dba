// The top is stored, then stored back to its old value, though mostly nothing looks in between.
struct Stack { long *top; long peak; };
void trace(Stack &) noexcept;

long apply(Stack &s, long v, bool tracing) {
  *s.top++ = v;
  if (tracing) trace(s);
  return *--s.top * 3;
}
