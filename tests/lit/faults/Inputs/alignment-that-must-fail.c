#include <stdint.h>
#include <stdio.h>
int probe(size_t, int);
void fill(void *block) {}
int main(void) { printf("%d\n", probe(SIZE_MAX, 0)); }
