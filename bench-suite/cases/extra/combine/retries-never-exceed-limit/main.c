#include "../../driver.h"
unsigned send_all(const unsigned *v, long n);
unsigned back_off(unsigned r) { return r; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += send_all(data + (i & 63), 50);
  printf("%lu\n", sum + events);
}
