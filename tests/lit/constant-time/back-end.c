// Masks that x86's back end turns into jumps once a pass has moved them, copied them or taken away their inner loop.
// RUN: DDE_PASSES='dde<all>' %clang --target=x86_64-linux-gnu -O2 -S %s -o - | FileCheck %s --implicit-check-not=ucomisd

void report(void);

static inline double keep(double value, unsigned long mask) {
  union { double real; unsigned long bits; } both = {value};
  both.bits &= mask;
  return both.real;
}

void sunk(double x, double y, double u, int kind, double *out) {
  unsigned long mask = -(unsigned long)(x < y);
  double a = keep(u * 3, mask) + 1;
  switch (kind) {
  case 1: out[1] = a; break;
  case 7: out[0] += a, out[5] *= keep(out[9] * 3, mask); break;
  case 9: out[3] = 1; break;
  }
}

void in_slow_part(double x, double y, double u, int kind, double *out) {
  unsigned long mask = -(unsigned long)(x < y);
  double a = keep(u * 3, mask) + 1;
  if (kind & 1)
    report(), out[1] = a;
  if (__builtin_expect(kind & 2, 0))
    out[0] += a, out[5] *= keep(out[kind] * 3, mask);
}

// CHECK-LABEL: made_innermost:
// CHECK-NOT: {{jb.*LBB}}
// CHECK: cmov
unsigned long made_innermost(unsigned long t, long n, unsigned long k, const unsigned long *a) {
  unsigned long hash;
  long i = 0;
  do {
    unsigned long mask = -(unsigned long)(t * t * t * k < k);
    t = (i & mask) | (n & ~mask);
    hash = i;
    int j = 0;
    do
      hash = hash * 31 + a[j];
    while (a[++j]);
  } while (++i < n);
  return t + hash;
}
