#include "../../driver.h"
unsigned scramble_pair(const unsigned *v, long n);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += scramble_pair(data + (i & 63), 50);
  printf("%lu\n", sum + events);
}
