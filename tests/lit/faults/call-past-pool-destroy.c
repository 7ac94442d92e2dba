// A fault that the plugin once had, and that must not come back:
// ddpde sinks `strlen` below the call that frees its string without being given it.
#include <string.h>
__attribute__((malloc)) char *pool_name(void);
void pool_destroy(void), show(long);
void run(int verbose) {
  long length = strlen(pool_name());
  pool_destroy();
  if (verbose)
    show(length);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/call-past-pool-destroy.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/call-past-pool-destroy.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 3
