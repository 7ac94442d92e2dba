// A fault that the plugin once had, and that must not come back:
// ddpde takes the first store to `outer` off the path on which `inner` dies. The back end starts a life
// at the first mention, and so gives both one address.
#include <stdint.h>
void compare(long *, uintptr_t);
uintptr_t inner_address;
void run(long seed, int verbose) {
  long outer = seed;
  {
    long inner;
    inner_address = (uintptr_t)&inner;
  }
  if (verbose)
    compare(&outer, inner_address);
}

void overwrite(long seed, int late) {
  long outer = seed;
  if (late) {
    {
      long inner;
      inner_address = (uintptr_t)&inner;
    }
    outer = 2;
  }
  compare(&outer, inner_address);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/store-past-other-lifetime.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/store-past-other-lifetime.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: distinct
// CHECK: distinct
