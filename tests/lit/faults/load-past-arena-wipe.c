// A fault that the plugin once had, and that must not come back:
// ddpde sinks the load below the arena's release, which is only a `memset` once it is inlined.
#include <string.h>
struct arena { char *base; size_t top; };
__attribute__((malloc)) void *arena_alloc(struct arena *, size_t);
void show(long);

static void arena_reset(struct arena *arena) {
  memset(arena->base, 0, arena->top);
  arena->top = 0;
}

void run(struct arena *arena, int wanted, int count, int verbose) {
  long *table = arena_alloc(arena, 64);
  for (int i = 0; i < count; i++)
    table[i] = i;
  long seen = table[wanted];
  arena_reset(arena);
  if (verbose)
    show(seen);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/load-past-arena-wipe.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/load-past-arena-wipe.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 3
