// A fault that the plugin once had, and that must not come back:
// DataFlowSanitizer marks no function. dde-selects makes a branch of the select, and the result loses
// the label of `exact`.
long digit_if(long x, int exact) {
  long digit = x / 1000 % 10;
  return exact ? digit : 0;
}

// RUN: clang -O1 -fsanitize=dataflow -c %S/Inputs/dfsan-label-changed.c -o main.o
// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 -fsanitize=dataflow %s main.o -o program
// RUN:   ./program | FileCheck %s --match-full-lines
// RUN: done
// CHECK: 1
