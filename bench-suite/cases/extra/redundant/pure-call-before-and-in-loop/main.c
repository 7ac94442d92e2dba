#include "../../driver.h"
unsigned columns(const char *s, const char *end, int tabs);
unsigned char_width(const char *s) { return 1 + (*s > 'x') + (*s % 11 == 0); }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += columns(text + (i & 63), text + 100, 3);
  printf("%lu\n", sum + events);
}
