// A load that comes down to a mask is folded into a conditional move, which x86's back end turns into a
// branch. It stays wherever dde-cmov cannot keep that move. Each function may jump only on `skip`.
// RUN: %clang --target=x86_64-linux-gnu -O2 -S %s -o - | FileCheck %s --implicit-check-not='{{j[a-ln-z][a-z]* \.L}}' --check-prefixes=CHECK,WIDE
// RUN: %clang --target=i686-linux-gnu -march=pentium4 -fno-pic -O2 -S %s -o - | FileCheck %s --implicit-check-not='{{j[a-ln-z][a-z]* \.L}}'
void other(void);

#define MASKED(name, Loaded, Result, expression)                                                   \
  Result name(Loaded *from, int *restrict note, int skip, unsigned secret) {                       \
    Loaded x = *from;                                                                              \
    *note = skip;                                                                                  \
    if (skip) {                                                                                    \
      other();                                                                                     \
      return 0;                                                                                    \
    }                                                                                              \
    return expression;                                                                             \
  }

// CHECK-LABEL: word:
// CHECK: {{je|jne}} .L
MASKED(word, unsigned, unsigned, x | -(secret > 77))

#ifdef __SIZEOF_INT128__
typedef unsigned __int128 Wide;

// WIDE-LABEL: wide:
// WIDE: {{je|jne}} .L
MASKED(wide, Wide, Wide, x & -(Wide)(secret > 77))

// WIDE-LABEL: extended:
// WIDE: {{je|jne}} .L
MASKED(extended, unsigned long, Wide, x & -(Wide)(secret > 77))

// WIDE-LABEL: shifted:
// WIDE: {{je|jne}} .L
MASKED(shifted, Wide, unsigned long, x << (secret & 64) >> 64)
#endif
