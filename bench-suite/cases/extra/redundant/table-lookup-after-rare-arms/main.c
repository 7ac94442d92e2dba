#include "../../driver.h"
struct table { unsigned **pages; unsigned shift, mask; };
unsigned access_word(const struct table *t, unsigned a, int state, float *seen);
void on_miss(unsigned a) { events++; }
void on_fault(unsigned a) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  unsigned *pages[2] = {data, data + 128}; struct table t = {pages, 7, 127}; float seen;
  for (unsigned i = 0; i < 4000; i++) sum += access_word(&t, i & 255, i & 63, &seen);
  printf("%lu\n", sum + events);
}
