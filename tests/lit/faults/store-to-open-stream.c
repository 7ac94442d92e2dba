// A fault that the plugin once had, and that must not come back:
// ddpde takes the result of `fdopen` for a private block, and drops the last store to it. But the C
// library keeps a list of its streams, and at the exit hands the unread input back.
#include <stdio.h>

int main(void) {
  FILE *input = fdopen(0, "r");
  if (!input)
    return 1;
  fgetc(input);
  return getc_unlocked(input) != 'b';
}

// RUN: echo abcd > input
// RUN: %clang -O2 %s -o program
// RUN: sh -c './program && cat' < input | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 %s -o program
// RUN: sh -c './program && cat' < input | FileCheck %s --match-full-lines
// CHECK: cd
