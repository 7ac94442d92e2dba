#include <stdio.h>
#include <stdlib.h>
static long *table;
void last(const long *restrict, int, int);
void release_all(void) { free(table); }
void show(long result) { printf("%ld\n", result); }
int main(void) {
  table = malloc(8 << 20);
  table[1000] = 42;
  last(table, 1000, 1);
}
