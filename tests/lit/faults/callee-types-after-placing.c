// A fault that the plugin once had, and that must not come back:
// dde-copies has `ramp` write its floats straight to `words`. Then dde-lcm, going by the type tags in
// the summary of `ramp`, takes the call to leave those integers alone, and reuses the old words[1].
// The source moves the bytes with memcpy, so no access has a wrong type.
#include <string.h>

struct lanes { float at[8]; };

__attribute__((noinline)) static void ramp(struct lanes *to, float step) {
  to->at[0] = step;
  to->at[1] = step * 2;
  to->at[2] = to->at[3] = to->at[4] = to->at[5] = to->at[6] = to->at[7] = step * 3;
}

unsigned bits(unsigned *restrict words, float step) {
  struct lanes lanes;
  unsigned old = words[1] / 7;
  ramp(&lanes, step);
  memcpy(words, &lanes, sizeof lanes);
  return old + words[1] / 7;
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/callee-types-after-placing.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/callee-types-after-placing.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 9249249
