// A fault that the plugin once had, and that must not come back:
// ddpde sinks the load below the second allocation, which hands out the same bytes again.
#include <stddef.h>
struct arena { char *base; size_t top; };
__attribute__((malloc)) void *arena_alloc(struct arena *, size_t);
void show(long);
void run(struct arena *arena, int i, int j, int verbose) {
  long *first = arena_alloc(arena, 64);
  for (int k = 0; k < j; k++) first[k] = k;
  long seen = first[i];
  arena->top = 0;
  long *second = arena_alloc(arena, 64);
  if (verbose)
    show(seen);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/load-past-arena-reuse.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/load-past-arena-reuse.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 3
