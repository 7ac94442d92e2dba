#include "../../driver.h"
#include <string.h>
size_t width(const char *name, int quoted, int padded);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += width(text + (i & 127), i & 15, i & 31);
  printf("%lu\n", sum + events);
}
