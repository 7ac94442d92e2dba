#include "../../driver.h"
unsigned widths(long n);
unsigned edge(long i) { return data[i] / (i + 3) + data[i + 1] % 77; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += widths(20 + (i & 7));
  printf("%lu\n", sum + events);
}
