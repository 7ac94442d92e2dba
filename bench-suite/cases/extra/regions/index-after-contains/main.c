#include "../../driver.h"
int position(const unsigned *v, int n, unsigned key);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += position(data, 100, data[i & 63]);
  printf("%lu\n", sum + events);
}
