// before.cpp as an ideal pass would leave it.
#include <span>
struct Stats { long low, high, sum, mix; void outlier(unsigned); };
struct Timer { ~Timer(); };
void feed(Stats &s, std::span<const unsigned> v) {
  Timer timer;
  Stats l = s;
  for (long x : v) {
    if (x < 3000) s = l, s.outlier(x), l = s;
    l.low = x < l.low ? x : l.low;
    l.high = x > l.high ? x : l.high;
    l.sum += x;
    l.mix = l.mix * 5 + x;
  }
  s = l;
}
