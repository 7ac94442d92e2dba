#include "../../driver.h"
struct scanner { long words, hash, widest; };
void scan(struct scanner *s, const unsigned *v, long n);
void overlong(struct scanner *s) { events += s->words; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct scanner s = {0};
  for (unsigned i = 0; i < 4000; i++) sum += (scan(&s, data + (i & 63), 100), s.hash);
  printf("%lu\n", sum + events);
}
