#include "../../driver.h"
void tally(const unsigned *v, long n);
unsigned long lines, bytes, longest, current;
void too_long(void) { events += lines; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += (tally(data + (i & 63), 100), bytes + longest);
  printf("%lu\n", sum + events);
}
