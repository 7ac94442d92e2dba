#include "../../driver.h"
struct rgb { unsigned char r, g, b; };
int first_edge(const struct rgb *row, int width, int step);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += first_edge((struct rgb *)text + (i & 15), 50, 200);
  printf("%lu\n", sum + events);
}
