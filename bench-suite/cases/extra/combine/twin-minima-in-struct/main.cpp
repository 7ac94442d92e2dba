#include "../../driver.h"
#include <algorithm>
#include <span>
unsigned long corner(std::span<const unsigned> v, unsigned start);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += corner({data + (i & 63), 50}, i << 8);
  printf("%lu\n", sum + events);
}
