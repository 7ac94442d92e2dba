#include <stdio.h>
#include <string.h>
#include <stdlib.h>
static char *block;
void run(int);
char *pool_name(void) { return strcpy(block = malloc(8 << 20), "abc"); }
void pool_destroy(void) { free(block); }
void show(long x) { printf("%ld\n", x); }
int main(void) { run(1); }
