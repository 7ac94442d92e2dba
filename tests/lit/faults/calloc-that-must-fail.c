// A fault that the plugin once had, and that must not come back:
// ddpde sinks `calloc` and its check below the read of `flags`. The check is what stops a count that
// is too large, since `calloc` must fail if the product does not fit.
#include <stdlib.h>
void fill(long *, size_t);
int convert(const char *flags, size_t count) {
  long *table = calloc(count, sizeof *table);
  if (!table)
    return -1;
  if (flags[count - 1] == 'x')
    fill(table, count);
  free(table);
  return 0;
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/calloc-that-must-fail.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/calloc-that-must-fail.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: -1
