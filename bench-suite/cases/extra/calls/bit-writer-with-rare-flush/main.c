#include "../../driver.h"
struct writer { unsigned long bits; long used, symbols; };
void put_all(struct writer *w, const unsigned *s, long n);
void flush(struct writer *w) { events += w->bits; w->used = 0; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct writer w = {0};
  for (unsigned i = 0; i < 4000; i++) sum += (put_all(&w, data + (i & 63), 100), w.symbols);
  printf("%lu\n", sum + events);
}
