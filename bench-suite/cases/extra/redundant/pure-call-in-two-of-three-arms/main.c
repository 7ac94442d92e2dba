#include "../../driver.h"
unsigned rank(const unsigned *item, int kind, unsigned bias);
unsigned weight(const unsigned *v) { unsigned s = 0; for (int i = 0; i < 9; i++) s = s * 31 + v[i]; return s; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += rank(data + (i & 127), i & 1, i);
  printf("%lu\n", sum + events);
}
