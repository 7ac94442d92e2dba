#include "../../driver.h"
struct settings { unsigned shift, mask, bias; };
struct codec { struct settings *settings; };
unsigned quantise(struct codec *c, const unsigned *v, long n);
void log_clip(long at) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct settings s = {3, 255, 9}; struct codec c = {&s};
  for (unsigned i = 0; i < 4000; i++) sum += quantise(&c, data + (i & 63), 100);
  printf("%lu\n", sum + events);
}
