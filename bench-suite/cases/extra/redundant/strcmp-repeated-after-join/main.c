#include "../../driver.h"
#include <string.h>
int order(const char *a, const char *b, int strict);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += order(text + (i & 63), text + (i & 127), i & 15);
  printf("%lu\n", sum + events);
}
