// A fault that the plugin once had, and that must not come back:
// dde-objects leaves out `aligned_alloc` and counts it as having succeeded. But with an alignment that
// is not valid it shall fail (C17 7.22.3.1), which is why LLVM keeps the call.
#include <stdlib.h>

int is_supported(size_t alignment) {
  void *block = aligned_alloc(alignment, 64);
  int supported = block != NULL;
  free(block);
  return supported;
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/allocation-that-must-fail.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/allocation-that-must-fail.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 1 0
