// The fallback is computed for a callee that needs it only when the value is absent.
#include <optional>

__attribute__((noinline)) static long pick(const std::optional<long> &v, long fallback) {
  return v ? *v : fallback;
}
long limit(const std::optional<long> &v, const int *history) {
  long total = 0;
  for (int i = 0; i < 12; i++) total += history[i];
  return pick(v, total / 12);
}
