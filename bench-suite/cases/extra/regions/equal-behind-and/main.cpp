#include "../../driver.h"
#include <algorithm>
#include <vector>
int publish(const std::vector<unsigned> &v, unsigned limit, bool dirty);
void resend() { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::vector<unsigned> v(data, data + 60);
  for (unsigned i = 0; i < 4000; i++) sum += publish(v, ~0u, i % 32 == 0);
  printf("%lu\n", sum + events);
}
