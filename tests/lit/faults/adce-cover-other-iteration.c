// A fault that the plugin once had, and that must not come back:
// dde-adce removes the memset: it takes the row as overwritten by the inner loop, which
// the next iteration runs on the next row. Every access is within the caller's array.
#include <string.h>

void keep_last_row(int *grid, long last, int seed) {
  int *row = grid;
  for (long i = 0;; i++) {
    for (int j = 0; j < 200; j++)
      row[j] = seed + j * j;
    if (i == last)
      break;
    memset(grid + i * 200, 0, 200 * sizeof(int));
    row += 200;
  }
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/adce-cover-other-iteration.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 0 0 16
