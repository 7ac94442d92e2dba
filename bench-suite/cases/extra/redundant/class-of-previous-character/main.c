#include "../../driver.h"
int run_length(const unsigned char *s, int n);
unsigned char classes[256];

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += run_length((unsigned char *)text + (i & 127), 40);
  printf("%lu\n", sum + events);
}
