#include "../../driver.h"
long describe(const unsigned *s, long *out, int pad);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  long out[2] = {0}; data[255] = 0;
  for (unsigned i = 0; i < 4000; i++) sum += describe(data + (i & 127), out, i & 15) + out[1];
  printf("%lu\n", sum + events);
}
