#include "../../driver.h"
struct Source { const unsigned *at, *end; unsigned long hash; void refill(); };
void skip_field(Source &s);
void Source::refill() { at = data, end = data + 256; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  Source s{};
  for (unsigned i = 0; i < 4000; i++) sum += (skip_field(s), s.hash);
  printf("%lu\n", sum + events);
}
