// These loops wait for their moves only once a pass has taken an inner loop or a call out of them. They
// are no longer what LLVM made, so their moves are kept.
// RUN: DDE_PASSES='dde<all>' %clang --target=x86_64-linux-gnu -O2 -S %s -o - | FileCheck %s
typedef unsigned long long u64;
void rare(void);

static inline u64 step(u64 x, u64 limit, u64 a, u64 b) {
  for (int i = 0; i < 4; i++)
    x *= 0x9e3779b97f4a7c15, x ^= x >> 29;
  u64 mask = -(u64)(x < limit);
  return (a & mask) | (b & ~mask);
}

// CHECK-LABEL: sunk:
// CHECK: cmov{{b|ae}}q
u64 sunk(u64 t, long n, u64 k, const u64 *a) {
  u64 h;
  long i = 0;
  do {
    t = step(t, k, i, n);
    h = i;
    int j = 0;
    do
      h = h * 31 + a[j];
    while (a[++j]);
  } while (++i < n);
  return t + h;
}

// CHECK-LABEL: pruned:
// CHECK: cmov{{b|ae}}q
void pruned(u64 *t, long n, u64 k, const char *restrict a) {
  unsigned x = 1, y = 1;
  for (long i = 0; i < n; i++) {
    *t = step(*t, k, i, n);
    if (x != y)
      rare(), y = 0;
    x = x * 3 + a[i];
    y = y * 3 + a[i];
  }
}
