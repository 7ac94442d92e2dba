#include "../../driver.h"
#include <algorithm>
#include <vector>
long rank_of(const std::vector<unsigned> &v, unsigned key);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::vector<unsigned> v(data, data + 256); std::sort(v.begin(), v.end());
  for (unsigned i = 0; i < 4000; i++) sum += rank_of(v, data[i & 255]);
  printf("%lu\n", sum + events);
}
