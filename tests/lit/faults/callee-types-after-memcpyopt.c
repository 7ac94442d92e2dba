// A fault that the plugin once had, and that must not come back:
// LLVM's memcpyopt has `ramp` write its floats straight to `words`, which is sound as long as the call
// is opaque. dde-lcm goes by the type tags in the summary of `ramp`, takes it to leave those integers
// alone, and hoists the load of words[1] out of the loop. dde-copies has no part in it.
// The source moves the bytes with memcpy, so no access has a wrong type.
#include <string.h>

struct lanes { float at[8]; };
void prepare(unsigned *);

__attribute__((noinline)) static void ramp(struct lanes *to, float step) {
  to->at[0] = step;
  to->at[1] = step * 2;
  to->at[2] = to->at[3] = to->at[4] = to->at[5] = to->at[6] = to->at[7] = step * 3;
}

unsigned bits(float step, int n) {
  unsigned words[8], sum = 0;
  prepare(words);
  for (int i = 0; i < n; i++) {
    sum += words[1] / 7;
    if (i & 1) {
      struct lanes lanes;
      ramp(&lanes, step + i);
      memcpy(words, &lanes, sizeof lanes);
    }
  }
  return sum;
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/callee-types-after-memcpyopt.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/callee-types-after-memcpyopt.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 1bb6db80
