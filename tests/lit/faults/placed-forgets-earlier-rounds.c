// A fault that the plugin once had, and that must not come back:
// dde-copies moves the one store to `row` down to the copy and aims it at the target. But `row`
// outlives the round and keeps what earlier rounds stored, and those elements never reach the
// target. The program reads only elements that were written.
#include <string.h>

void prefixes(long rows[][8], const long *values, int n) {
  long row[8];
  for (int i = 0; i < n; i++) {
    row[i] = values[i] * 2;
    memcpy(rows[i], row, sizeof row);
  }
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/placed-forgets-earlier-rounds.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/placed-forgets-earlier-rounds.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 2 4 6 8
