// x86's back end branches on a comparison that it sees being converted to floating point.
// RUN: %clang --target=x86_64-linux-gnu -O2 -Rpass=dde-inline -Rpass-missed=dde-inline \
// RUN:   -fno-caret-diagnostics -c %s -o /dev/null 2>&1 | FileCheck %s
#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_4(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3)
#define ROUNDS MIX_4(1) MIX_4(5) MIX_4(9) MIX_4(13) MIX_4(17) MIX(21) MIX(22)
#define WORK unsigned long x = state; ROUNDS state = x;
extern unsigned long state, table[];

double scale(int bit, double value) { WORK return value * bit; }
// CHECK: kept a call to scale: it may show the back end a comparison
void by_argument(const long *key, double *values, long n) {
  for (long i = 0; i < n; i++)
    values[i] = scale(key[i] < 77, values[i]);
}

_Bool is_low(long key) { WORK return key < 77; }
// CHECK: kept a call to is_low: it may show the back end a comparison
void by_result(const long *key, double *values, long n) {
  for (long i = 0; i < n; i++)
    values[i] *= is_low(key[i]);
}

void test(long key, int *bit) { WORK *bit = key < 77; }
double apply(const int *bit, double value) { WORK return value * *bit; }
// CHECK: inlined a call to test
// CHECK: kept a call to apply: it may show the back end a comparison
void between_callees(const long *key, double *values, long n) {
  for (long i = 0; i < n; i++) {
    int bit;
    test(key[i], &bit);
    values[i] = apply(&bit, values[i]);
  }
}

double times(int count, double value) { WORK return value * count; }
// CHECK: inlined a call to times
void no_comparison(const int *counts, double *values, long n) {
  for (long i = 0; i < n; i++)
    values[i] = times(counts[i], values[i]);
}
