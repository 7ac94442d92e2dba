#include "../../driver.h"
long screen(const unsigned *records, long n, int width);
void quarantine(unsigned h) { events += h; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += screen(data + (i & 63), 12, 14);
  printf("%lu\n", sum + events);
}
