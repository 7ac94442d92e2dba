// A fault that the plugin once had, and that must not come back:
// ddpde sinks the load below `release_all`. `restrict` says who touches the table, not who frees it.
void release_all(void), show(long);
void last(const long *restrict table, int wanted, int verbose) {
  long result = table[wanted];
  release_all();
  if (verbose)
    show(result);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/restrict-past-release.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/restrict-past-release.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 42
