// LLVM makes a select of a mask on a float, and x86 a mask again, unless a phi parts the select from
// its comparison or another user joins it.
// RUN: clang --target=x86_64-linux-gnu -O2 -fpass-plugin=%plugin -S %s -o - | FileCheck %s --implicit-check-not=comisd

unsigned decode(const unsigned char *);
void use(unsigned);

static inline double keep(double value, unsigned long mask) {
  union { double number; unsigned long bits; } both = {value};
  both.bits &= mask;
  return both.number;
}

// CHECK-LABEL: threaded:
// CHECK: cmpltsd
void threaded(const unsigned char *at, const unsigned char *end, double *secret, double *out) {
  for (; at != end; at++) {
    unsigned c = *at < 128 ? *at : decode(at);
    unsigned long mask = -(unsigned long)(secret[0] < secret[1]);
    out[0] += keep(secret[2] * 3, mask);
    if (c >= 0x800)
      use(c);
    out[1] += keep(secret[3] * 3, mask);
  }
}

// CHECK-LABEL: recomputed:
// CHECK: cmpltsd
void recomputed(double x, double y, double u, int n, const int *in, double *out) {
  unsigned long mask = -(unsigned long)(x < y);
  out[9] = u *= 3;
  for (int i = 0; i < n; i++) {
    if (__builtin_expect_with_probability(in[i] == 7, 0, 0.9999)) {
      out[0] += keep(u, mask);
      out[5] *= keep(out[i] * 3, mask);
    }
    out[7] = x, out[11] = y, out[13] = u;
    use(0);
  }
}
