#include <stdio.h>
#include <string.h>
#include <stdlib.h>
struct arena { char *base; size_t top; };
void run(struct arena *, int, int, int);
void *arena_alloc(struct arena *a, size_t n) { a->top += n; return memset(a->base + a->top - n, 0, n); }
void show(long x) { printf("%ld\n", x); }
int main(void) { run(&(struct arena){malloc(999)}, 3, 5, 1); }
