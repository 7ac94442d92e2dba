#include "../../driver.h"
#include <algorithm>
#include <vector>
int near_peak(const std::vector<unsigned> &v);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::vector<unsigned> v(data, data + 20);
  for (unsigned i = 0; i < 4000; i++) sum += near_peak(v);
  printf("%lu\n", sum + events);
}
