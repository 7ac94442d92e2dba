// Whatever a function takes, holds and returns, the way into its slow part is a jump and never a call.
// RUN: code() { DDE_PASSES='dde-frame<no-cost>' %clang -O2 -S %s -o - "$@"; }
// RUN: for flags in --target=x86_64-linux-gnu '--target=x86_64-linux-gnu -mavx2' '--target=x86_64-apple-macos' \
// RUN:     '--target=aarch64-linux-gnu -march=armv9-a' --target=arm64-apple-macos; do
// RUN:   code $flags > out.s
// RUN:   test "$(grep -c '^_\?returns_[a-z]*.slow:' out.s)" -ge 3
// RUN:   not grep -E '(callq|bl)\s.*\.slow' out.s
// RUN: done
void grow(long *);
#define RARELY(test) if (__builtin_expect(test, 0)) grow(p)

typedef struct { long a; long b; } pair;
typedef float quad __attribute__((vector_size(16)));
#define RETURNS(name, type, ...)                 \
  type returns_##name(long *p, long a, long b) { \
    RARELY(*p == a);                             \
    return (type){__VA_ARGS__};                  \
  }
RETURNS(truth, _Bool, *p < a * b)
RETURNS(byte, signed char, *p + a * b)
RETURNS(real, double, *p + a * b)
RETURNS(pair, pair, *p + a, b)
RETURNS(quad, quad, *p, a, b)

// One lane of 128 bits takes two general registers.
typedef __int128 huge __attribute__((vector_size(16)));
long holds_huge(long *p, long a, long b, long c, long d, huge *q) {
  huge v = *q * a;
  RARELY(*p == (long)v[0]);
  *q = v * v;
  return a * b + c * d + *p;
}

typedef char row __attribute__((vector_size(32)));
long picks_lane(long *p, long a, long b, volatile row *q) {
  row all = *q;
  RARELY(*p == all[a]);
  return a * b + *p;
}

#ifdef __ARM_FEATURE_SVE
long takes_scalable(long *p, long a, long b, __SVInt32_t unused) {
  RARELY(*p == a);
  return a * b + *p;
}
#endif
