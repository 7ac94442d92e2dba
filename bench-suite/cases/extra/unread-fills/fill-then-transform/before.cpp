// std::fill zeroes a range that the loop after it overwrites in full.
#include <algorithm>

void widen(long *out, const int *in, long n) {
  std::fill(out, out + n, 0);
  for (long i = 0; i < n; i++) out[i] = in[i];
}
