// before.cpp as an ideal pass would leave it.
#include <utility>

struct Context { int mode; long cached; const char *where; };
long evaluate(Context &) noexcept;

struct Scope {
  Context &c; int mode; const char *where;
  Scope(Context &c) : c(c), mode(std::exchange(c.mode, 2)), where(std::exchange(c.where, "get")) {}
  ~Scope() { c.mode = mode; c.where = where; }
};
long get(Context &c) {
  if (c.cached) return c.cached;
  Scope scope(c);
  return evaluate(c);
}
