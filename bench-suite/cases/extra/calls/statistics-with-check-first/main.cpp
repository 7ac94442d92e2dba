#include "../../driver.h"
#include <span>
struct Stats { long low, high, sum, mix; void outlier(unsigned); };
struct Timer { ~Timer(); };
void feed(Stats &s, std::span<const unsigned> v);
void Stats::outlier(unsigned) { events += sum; }
Timer::~Timer() {}

int main(void) {
  unsigned long sum = 0;
  fill_data();
  Stats s{};
  for (unsigned i = 0; i < 4000; i++) sum += (feed(s, {data + (i & 63), 100}), s.mix);
  printf("%lu\n", sum + events);
}
