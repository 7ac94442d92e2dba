// A fault that the plugin once had, and that must not come back:
// dde-copies moves `malloc` up, to build the report in its block, and so above the read of `errno`. Only
// writes on the way are checked. A `malloc` that succeeds may set `errno`: glibc's does if it cannot
// move the break and falls back on `mmap`. The source reads `errno` first, as it should.
#include <errno.h>
#include <stdlib.h>
struct report { int trace[63], error; };

struct report *make_report(int depth) {
  struct report report;
  for (int i = 0; i < depth; i++)
    report.trace[i] = i;
  report.error = errno;
  struct report *block = malloc(sizeof *block);
  if (!block)
    abort();
  *block = report;
  return block;
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/allocation-above-read.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/allocation-above-read.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: interrupted
