#include <stdio.h>
struct matrix { int cell[64]; };

static unsigned long sum;
void ramp(struct matrix *, int, int);
static struct matrix m;

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = (ramp(&m, i, 1 + i % 3), m.cell[9]);
    sum += result;
  }
  printf("%lu\n", sum);
}
