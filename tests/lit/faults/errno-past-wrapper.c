// A fault that the plugin once had, and that must not come back:
// ddpde sinks the load of `errno` below `grab`. It knows that `malloc` sets `errno`, but not that a
// function which calls `malloc` does. The source saves `errno` first, as it should.
#include <errno.h>
#include <stdlib.h>
void report(int error);

__attribute__((noinline)) void *grab(size_t size) { return malloc(size); }

void *recover(size_t size, int verbose) {
  int saved = errno;
  void *block = grab(size);
  if (verbose)
    report(saved);
  return block;
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/errno-past-wrapper.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: interrupted
