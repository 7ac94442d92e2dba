// A fault that the plugin once had, and that must not come back:
// ddpde sinks the start of `outer`'s life, after its store, below a comparison of its address. The
// back end then gives `outer` and `inner` one slot, and they compare equal. In the source both are
// alive at the comparison, so they must differ.
int *pass_on(int *);
void note(int same), show(int *);

void probe(int code, int verbose) {
  int outer[4];
  {
    int inner[4] = {0};
    note(pass_on(inner) == outer);
  }
  outer[0] = code;
  if (verbose)
    show(outer);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/lifetime-past-compare.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: two objects
// CHECK-NEXT: 5
