// x86's back end branches on a comparison that it sees being converted to floating point.
// RUN: code() { DDE_PASSES='dde<dde-inline>' %clang --target=x86_64-linux-gnu -O2 -S %s -o - "$@"; }
// RUN: test "$(code -Rpass-missed=dde-inline 2>&1 | grep -c 'on a secret')" = 5
// RUN: test "$(code | grep -c cvtsi2sd)" = 5
#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_4(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3)
#define ROUNDS MIX_4(1) MIX_4(5) MIX_4(9) MIX_4(13) MIX_4(17) MIX(21) MIX(22)
#define WORK unsigned long x = state; ROUNDS state = x;
extern unsigned long state, table[];

double scale(int bit, double value) { WORK return value * bit; }
void by_argument(const long *key, double *values, long n) {
  for (long i = 0; i < n; i++)
    values[i] = scale(key[i] < 77, values[i]);
}

_Bool is_low(long key) { WORK return key < 77; }
void by_result(const long *key, double *values, long n) {
  for (long i = 0; i < n; i++)
    values[i] *= is_low(key[i]);
}

void test(long key, int *bit) { WORK *bit = key < 77; }
double apply(const int *bit, double value) { WORK return value * *bit; }
void between_callees(const long *key, double *values, long n) {
  for (long i = 0; i < n; i++) {
    int bit;
    test(key[i], &bit);
    values[i] = apply(&bit, values[i]);
  }
}

double times(int count, double value) { WORK return value * count; }
void no_comparison(const int *counts, double *values, long n) {
  for (long i = 0; i < n; i++)
    values[i] = times(counts[i], values[i]);
}

double top(unsigned long mask, double value) { WORK return (int)(mask >> 63) * value; }
void by_mask(const unsigned long *key, unsigned long limit, double *values, long n) {
  for (long i = 0; i < n; i++)
    values[i] = top(-(unsigned long)(key[i] < limit), values[i]);
}
