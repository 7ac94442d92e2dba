// Copying or hoisting a choice must not lead x86's back end to branch on its mask.
// RUN: clang --target=x86_64-linux-gnu -O2 -fpass-plugin=%plugin -S %s -o - | FileCheck %s --implicit-check-not=comisd

typedef unsigned __int128 Wide;
unsigned decode(const unsigned char *);
void use(unsigned);

// Each comparison makes a mask of its own, unless a phi parts it from the select.
// CHECK-LABEL: two_comparisons:
// CHECK-COUNT-2: cmpltsd
void two_comparisons(const unsigned char *at, const unsigned char *end, long *counts, double *secret, double *out) {
  for (; at != end; at++) {
    unsigned c = *at < 128 ? *at : decode(at);
    int first = secret[0] < secret[1];
    if (c == '\n')
      counts[0]++;
    if (c >= 0x800)
      use(c);
    union { double number; unsigned long bits; } both = {secret[3] * 3};
    both.bits &= -(unsigned long)(first & (secret[2] < secret[3]));
    *out += both.number;
  }
}

// Without the phi, the load would fold into the two moves, which then become a branch.
// CHECK-LABEL: wide_threaded:
// CHECK: cmpq $77,
// CHECK-NOT: {{j[a-z]+ }}
// CHECK: cmov
// CHECK-NOT: cmpq $77,
void wide_threaded(const unsigned char *at, const unsigned char *end, long *counts, Wide *data, unsigned long *secret) {
  for (; at != end; at++) {
    unsigned c;
    Wide value;
    if (*at < 128)
      c = *at, counts[3]++, value = data[0];
    else
      value = data[1], c = decode(at);
    data[2] = value & -(Wide)(*secret < 77);
    if (c == '\n')
      counts[0]++;
    if (c >= 0x800)
      use(c);
    counts[1]++;
  }
}

// CHECK-LABEL: wide_hoisted:
// CHECK-COUNT-2: cmov
void wide_hoisted(int n, Wide *in, Wide *out, unsigned long bound, unsigned long secret) {
  Wide mask = -(Wide)(secret < bound), value = *in;
  for (int i = 0; i < n; i++) {
    out[i] += (value & mask) * (value & mask);
    if (__builtin_expect(out[i] == 7, 0))
      use(0), value = in[i];
  }
}
