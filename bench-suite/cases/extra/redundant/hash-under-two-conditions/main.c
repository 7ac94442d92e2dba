#include "../../driver.h"
void note(unsigned long key, unsigned char *filter, unsigned *counts);
static unsigned char filter[64];

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += (note(i, filter, data), data[i & 63]);
  printf("%lu\n", sum + events);
}
