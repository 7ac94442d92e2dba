// The members go through memory in each round, because of a rare call before their update, which
// may unwind.
#include <span>
struct Stats { long low, high, sum, mix; void outlier(unsigned); };
struct Timer { ~Timer(); };
void feed(Stats &s, std::span<const unsigned> v) {
  Timer timer;
  for (long x : v) {
    if (x < 3000) s.outlier(x);
    s.low = x < s.low ? x : s.low;
    s.high = x > s.high ? x : s.high;
    s.sum += x;
    s.mix = s.mix * 5 + x;
  }
}
