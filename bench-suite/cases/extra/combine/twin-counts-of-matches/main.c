#include "../../driver.h"
long count_both(const char *s);
void mismatch(long n) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += count_both(text + 150 + (i & 63));
  printf("%lu\n", sum + events);
}
