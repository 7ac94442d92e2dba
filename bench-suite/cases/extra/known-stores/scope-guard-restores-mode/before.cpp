// The guard sets two fields and restores them; on the cached path nothing looks in between.
#include <utility>

struct Context { int mode; long cached; const char *where; };
long evaluate(Context &) noexcept;

struct Scope {
  Context &c; int mode; const char *where;
  Scope(Context &c) : c(c), mode(std::exchange(c.mode, 2)), where(std::exchange(c.where, "get")) {}
  ~Scope() { c.mode = mode; c.where = where; }
};
long get(Context &c) {
  Scope scope(c);
  if (c.cached) return c.cached;
  return evaluate(c);
}
