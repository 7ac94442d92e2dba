#include <stdio.h>

static unsigned long sum;
long destination(const int *, int);
static const int steps[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = destination(steps, i % 12);
    sum += result;
  }
  printf("%lu\n", sum);
}
