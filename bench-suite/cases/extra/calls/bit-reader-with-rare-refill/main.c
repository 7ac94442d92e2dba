#include "../../driver.h"
struct bits { unsigned long buffer; long count; };
unsigned parity_run(struct bits *b, int n);
void reload(struct bits *b) { b->buffer = data[events++ & 255] * 0x9e3779b97f4a7c15, b->count = 64; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct bits b = {0};
  for (unsigned i = 0; i < 4000; i++) sum += parity_run(&b, 100);
  printf("%lu\n", sum + events);
}
