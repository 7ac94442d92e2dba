#include "../../driver.h"
#include <vector>
struct Filter { double z1, z2; void reset(); };
double run(Filter &f, const std::vector<unsigned> &samples);
void Filter::reset() { z1 = 0; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  Filter f{}; std::vector<unsigned> v(data, data + 120);
  for (unsigned i = 0; i < 4000; i++) sum += (long)run(f, v);
  printf("%lu\n", sum + events);
}
