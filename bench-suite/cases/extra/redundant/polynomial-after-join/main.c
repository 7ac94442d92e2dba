#include "../../driver.h"
double shade(double x, int state, double *last);
void underflow(void) { events++; }
void overflow(void) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  double last;
  for (unsigned i = 0; i < 4000; i++) sum += (long)shade(i, i & 127, &last);
  printf("%lu\n", sum + events);
}
