#include "../../driver.h"
#include <string.h>
long squeeze(char *s, long records);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += squeeze(text + (i & 63), 40);
  printf("%lu\n", sum + events);
}
