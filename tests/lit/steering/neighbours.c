// What a pass does for one function does not reach an excluded one beside it.
// RUN: echo fun:listed > list
// RUN: code() { sed -n "/^$1:/,/func_end/p" $2; }
// RUN: clang -O2 -fprofile-generate %s -o train && LLVM_PROFILE_FILE=raw ./train
// RUN: llvm-profdata merge raw -o profile
// RUN: for flag in -O2 -fprofile-use=profile; do
// RUN:   clang -O2 $flag -S %s -o plain.s
// RUN:   DDE_IGNORELIST=list %clang -O2 $flag -S %s -o with.s
// RUN:   diff <(code listed plain.s) <(code listed with.s)
// RUN:   %clang -O2 $flag -S %s -o with.s
// RUN:   not diff <(code listed plain.s) <(code listed with.s)
// RUN: done
#include <string.h>

volatile int v;
char text[8];

#define WORK(name)                                    \
  __attribute__((noinline)) void name(int n) {        \
    for (int i = 0; i < n; i++) {                     \
      if (i % 7 < 4) {                                \
        v = 1;                                        \
        v = i % 5 < 3 ? v + 2 : v * 3;                \
      } else {                                        \
        v ^= 4;                                       \
        if (i % 3) v -= 9;                            \
      }                                               \
      if (i % 11 < 6) v += 5;                         \
      switch (i % 4) {                                \
      case 0: v = 7, v = 1; break;                    \
      case 1: v += 8; break;                          \
      case 2: v |= 9;                                 \
      }                                               \
    }                                                 \
    v = strlen(text);                                 \
  }

WORK(listed)
WORK(other)

int main(void) { listed(10000), other(10000); }
