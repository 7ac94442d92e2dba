// Without the slow path a phi is gone, and x86's back end would branch on the comparison that it sees being converted.
// RUN: %clang --target=x86_64-linux-gnu -O2 -S -Rpass-missed=dde-frame %s -o out.s 2> remarks
// RUN: test "$(grep -c 'may become a branch on a secret' remarks)" = 2
// RUN: not grep -E 'j(a|ae|b|be)[[:space:]]' out.s
unsigned long refill(unsigned long *);

#define SCALE(name, secret, factor)                                                      \
  double name(unsigned long key, unsigned long y, double *value, unsigned long *state) { \
    unsigned long t;                                                                     \
    if (__builtin_expect(!*state, 0))                                                    \
      t = refill(state);                                                                 \
    else                                                                                 \
      state[1] = y, t = secret;                                                          \
    state[2] = key * y;                                                                  \
    return (int)(factor) * *value;                                                       \
  }
SCALE(by_bit, key < y, t)
SCALE(by_mask, -(unsigned long)(key < y) & 12, t / 12)
