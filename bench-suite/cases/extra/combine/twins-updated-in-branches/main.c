#include "../../driver.h"
long ledger(const unsigned *v, long n, long opening);
void audit(long at) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += ledger(data + (i & 63), 50, i);
  printf("%lu\n", sum + events);
}
