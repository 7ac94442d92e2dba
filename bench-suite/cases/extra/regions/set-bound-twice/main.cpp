#include "../../driver.h"
#include <set>
long next_free(const std::set<long> &slots, long from);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::set<long> slots(data, data + 256);
  for (unsigned i = 0; i < 4000; i++) sum += next_free(slots, i * 250);
  printf("%lu\n", sum + events);
}
