#include "../../driver.h"
#include <string.h>
unsigned long indent(const char *s, long n, const char *prefix);
void odd_letter(long at) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += indent(text + (i & 63), 80, text + 200);
  printf("%lu\n", sum + events);
}
