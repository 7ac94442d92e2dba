// A wide minimum or saturating difference is a conditional move too. With `*t` in a register it lies on
// the critical path, and x86's back end would branch on it.
// RUN: DDE_PASSES='dde<all>' %clang -O2 -Rpass=dde-nest -c %s -o %t.o 2>&1 | count 0
// RUN: DDE_PASSES='dde<all>' %clang -O2 -Rpass=dde-nest -DPLAIN -c %s -o %t.o 2>&1 | grep -c 'remark: parted' | grep -x 2
typedef unsigned __int128 u128;
typedef unsigned long long u64;
void rare(void);

#ifdef PLAIN
#define __builtin_elementwise_min(x, y) ((x + y) >> 64)
#define __builtin_elementwise_sub_sat(x, y) ((x - y) >> 64)
#endif

void least(u64 *t, const char *restrict q, long n, u128 y) {
  for (long i = 0; i < n; i++) {
    *t = __builtin_elementwise_min(((u128)(*t * *t) << 64 | i), y);
    if (q[i])
      rare();
  }
}

void difference(u64 *t, const char *restrict q, long n, u128 y) {
  for (long i = 0; i < n; i++) {
    *t = __builtin_elementwise_sub_sat(((u128)(*t * *t) << 64 | i), y);
    if (q[i])
      rare();
  }
}
