#include <stdint.h>
#include <stdio.h>
int convert(const char *, size_t);
void fill(long *table, size_t count) {}
int main(void) { printf("%d\n", convert("", SIZE_MAX / 4)); }
