// A fault that the plugin once had, and that must not come back:
// ddpde sinks the load below `heap_destroy`. The block never escapes, but the attribute `malloc` does
// not say who may free it.
#include <stddef.h>
struct heap;
__attribute__((malloc)) void *heap_alloc(struct heap *, size_t);
void heap_destroy(struct heap *);
void show(long);

void square(struct heap *heap, int count, int wanted, int verbose) {
  long *table = heap_alloc(heap, count * sizeof *table);
  for (int i = 0; i < count; i++)
    table[i] = (long)i * i;
  long result = table[wanted];
  heap_destroy(heap);
  if (verbose)
    show(result);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/load-past-heap-destroy.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/load-past-heap-destroy.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 1000000
