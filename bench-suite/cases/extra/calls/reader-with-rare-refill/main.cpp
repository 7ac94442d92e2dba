#include "../../driver.h"
struct Reader { const unsigned *at, *end; unsigned long count; void refill(); };
unsigned read_sum(Reader &r, long n);
void Reader::refill() { at = data, end = data + 256; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  Reader r{};
  for (unsigned i = 0; i < 4000; i++) sum += read_sum(r, 100);
  printf("%lu\n", sum + events);
}
