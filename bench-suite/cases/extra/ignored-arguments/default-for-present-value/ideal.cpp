// before.cpp as an ideal pass would leave it.
#include <optional>

__attribute__((noinline)) static long pick(const std::optional<long> &v, long fallback) {
  return v ? *v : fallback;
}
long limit(const std::optional<long> &v, const int *history) {
  if (v) return *v;
  long total = 0;
  for (int i = 0; i < 12; i++) total += history[i];
  return pick(v, total / 12);
}
