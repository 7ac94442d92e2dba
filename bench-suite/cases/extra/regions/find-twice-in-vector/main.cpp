#include "../../driver.h"
#include <algorithm>
#include <vector>
long slot_of(const std::vector<unsigned> &v, unsigned key);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::vector<unsigned> v(data, data + 100);
  for (unsigned i = 0; i < 4000; i++) sum += slot_of(v, data[i & 63]);
  printf("%lu\n", sum + events);
}
