#include <stdio.h>
long relax(double **rows, int width);

static unsigned long sum;
long solve(int, int);
long relax(double **rows, int width) { return rows[1][0] + width; }

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = solve(1 + i % 32, 1);
    sum += result;
  }
  printf("%lu\n", sum);
}
