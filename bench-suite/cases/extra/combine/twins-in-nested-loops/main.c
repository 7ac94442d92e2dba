#include "../../driver.h"
unsigned rows(const unsigned *v, int height, int width);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += rows(data + (i & 63), 5, 20);
  printf("%lu\n", sum + events);
}
