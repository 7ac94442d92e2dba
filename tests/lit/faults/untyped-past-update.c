// A fault that the plugin once had, and that must not come back:
// ddpde sinks the load below the update, as their types differ. But what `calloc` gives has no type
// until it is written, so both reads are allowed.
void show(double);
void bump(float *as_float, int *as_int, int verbose) {
  float before = *as_float;
  *as_int += 0x40000000;
  if (verbose)
    show(before);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/untyped-past-update.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/untyped-past-update.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 0
