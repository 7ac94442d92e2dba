#include "../../driver.h"
#include <algorithm>
#include <vector>
unsigned first_or_zero(const std::vector<unsigned> &v);
int verbosity;
void log_count(long n) { events += n; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::vector<unsigned> v(data, data + 90);
  for (unsigned i = 0; i < 4000; i++) sum += (verbosity = i % 50 ? 0 : 3, first_or_zero(v));
  printf("%lu\n", sum + events);
}
