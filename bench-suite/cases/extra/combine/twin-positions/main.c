#include "../../driver.h"
unsigned walk(const unsigned *v, long n);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += walk(data + (i & 63), 40);
  printf("%lu\n", sum + events);
}
