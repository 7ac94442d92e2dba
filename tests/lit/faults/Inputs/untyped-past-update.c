#include <stdio.h>
#include <stdlib.h>
void bump(float *, int *, int);
void show(double value) { printf("%g\n", value); }
int main(void) {
  void *block = calloc(1, 4);
  bump(block, block, 1);
}
