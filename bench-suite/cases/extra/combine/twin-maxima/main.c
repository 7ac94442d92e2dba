#include "../../driver.h"
long peaks(const unsigned *v, unsigned stop);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  data[255] = 5;
  for (unsigned i = 0; i < 4000; i++) sum += peaks(data + (i & 127), 5);
  printf("%lu\n", sum + events);
}
