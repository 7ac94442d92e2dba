#include <stdio.h>
int power(int *cell, int *out, int n);
int main(void) {
  int cell = 2, out;
  printf("%d\n", power(&cell, &out, 2));
}
