// A fault that the plugin once had, and that must not come back:
// ddpde leaves out `aligned_alloc` where the block is not wanted, though the alignment is not valid.
#include <stdlib.h>
void fill(void *);
int probe(size_t alignment, int wanted) {
  void *block = aligned_alloc(alignment, 64);
  if (!block)
    return -1;
  if (wanted)
    fill(block);
  free(block);
  return 0;
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/alignment-that-must-fail.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/alignment-that-must-fail.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: -1
