// x86's back end would branch on these masks after `dde-regions` or `dde-combine`, whatever `dde-cmov` marks.
// RUN: DDE_PASSES='dde<all>' %clang --target=x86_64-linux-gnu -O2 -fno-unroll-loops -S %s -o - | FileCheck %s
typedef unsigned __int128 u128;
typedef unsigned long u64;
void show(u128);

static inline u128 pick(int secret, u128 x, u128 y) {
  u128 mask = -(u128)secret;
  return (x & mask) | (y & ~mask);
}

#define HASH                                                                                       \
  u64 i = 0;                                                                                       \
  do                                                                                               \
    hash = hash * 31 + v[i];                                                                       \
  while (++i < n);

// CHECK-LABEL: gains_a_load:
// CHECK-COUNT-2: cmove
void gains_a_load(const u128 *table, const u64 *v, u64 n, int *restrict out, int wanted, u64 secret, u128 y) {
  u64 hash = 0;
  HASH
  u128 x = table[hash & 15];
  *out = 1;
  if (wanted)
    show(pick(secret == 5, x, y));
}

// CHECK-LABEL: becomes_innermost:
// CHECK-COUNT-2: cmovb
u64 becomes_innermost(const u64 *v, u64 n, u64 rounds, u128 x, u128 y, u128 *restrict out) {
  u64 hash;
  do {
    hash = rounds;
    HASH
    x = pick((u64)x * (u64)x * 77 * (u64)x < 1234567, y, x + 1);
  } while (--rounds);
  *out = x;
  return hash;
}

// CHECK-LABEL: gets_shorter:
// CHECK-COUNT-2: cmovb
u128 gets_shorter(u64 n, u128 x, u128 y, u64 a) {
  for (u64 i = 0, b = a; i < n; i++) {
    u64 zero = (a ^ b) * (u64)x;
    zero *= zero, zero *= zero, zero *= zero;
    x = pick((u64)x * (u64)x * 77 * (u64)x < 1234567, y, x + 1 + zero);
    a = a * a + i, b = b * b + i;
  }
  return x;
}
