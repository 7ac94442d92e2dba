// A fault that the plugin once had, and that must not come back:
// ddpde sinks the load of an `int` below the store of a `float`, as their type tags differ. Both
// are the same allocated bytes. That is legal: a store gives allocated memory a new effective
// type (C11 6.5p6), and the source reads the `int` before it.
void show(int);

void recycle(int *old, float *fresh, int verbose) {
  int last = *old;
  *fresh = 1.0f;
  if (verbose)
    show(last);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/retyped-memory.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 7
