// The back end writes the moves of these loops itself, so no mark holds them. Each is just short of becoming a branch.
// RUN: code() { clang --target=x86_64-linux-gnu -O2 -fno-strict-float-cast-overflow -fno-ident -S %s -o - "$@"; }
// RUN: code -fpass-plugin=%plugin -Rpass-missed=dde-ddpde 2> remarks > ours.s
// RUN: grep -c 'remark: .* no mark can hold' remarks | grep -x 6
// RUN: body() { sed -n "/^$1:/,/^.Lfunc_end/p"; }
// RUN: for name in rolled beside_a_mask added beside_a_conversion narrow one_lane; do
// RUN:   diff <(code | body $name | grep -c cmov) <(body $name < ours.s | grep -c cmov)
// RUN: done
// RUN: FileCheck %s < ours.s

long rolled(long n, const double *x, const double *y) {
  double sum = 0;
  for (long i = 0; i < n; i++)
    sum += (long)(x[i] * y[i]);
  return sum > 0;
}

long beside_a_mask(long n, const double *x, const double *y, long k) {
  unsigned long s = 1;
  for (long i = 0; i < n; i++)
    s = (s >> 3 ^ s) * k + (-((long)(x[i] / y[i]) & 1) & k);
  return s;
}

long added(long n, const long *a, const long *b) {
  double d = 1;
  for (long i = 0; i < n; i++)
    d = (d + __builtin_elementwise_add_sat(a[i] * b[i] * a[i], 1000L)) * d;
  return d > 0;
}

unsigned beside_a_conversion(long n, unsigned h, unsigned k, const unsigned *known, float *out) {
  for (long i = 0; i < n; i++) {
    h = __builtin_elementwise_sub_sat((int)h, 77);
    out[i] = known[i] < 2;
    h *= k;
  }
  return h;
}

void note(void);
typedef unsigned _BitInt(48) u48;

unsigned narrow(long n, unsigned h, unsigned k, const unsigned *known, float *out) {
  for (long i = 0; i < n; i++) {
    if (known[i] == 3)
      note();
    h = __builtin_elementwise_add_sat((u48)h * k, (u48)k) >> 7;
    h = h * h + k;
    out[i] = known[i] < 2;
  }
  return h;
}

typedef long lane __attribute__((vector_size(8)));
long one_lane(long n, long h, long k, const unsigned *known, float *out) {
  for (long i = 0; i < n; i++) {
    h = __builtin_elementwise_sub_sat((lane){h}, (lane){77})[0];
    out[i] = known[i] < 2;
    h *= k;
  }
  return h;
}

// The processor saturates these itself, so the function is not left alone.
typedef short lanes __attribute__((vector_size(16)));
void in_lanes(long n, lanes *a) {
  for (long i = 0; i < n; i++)
    a[i] = __builtin_elementwise_add_sat(a[i], a[i + 1]);
}

// Rolled, it would load one of two constants from a table.
// CHECK-LABEL: signs:
// CHECK-NOT: seta
float signs(unsigned long n, const float *x) {
  float sum = 0;
  for (unsigned long i = 0; i != (n & ~7); i++)
    sum = (sum + (2 * (x[i] > 0) - 1)) * 0.75f;
  return sum;
}

// The count is hidden, so that the select stays one and keeps its mark.
// CHECK-LABEL: first_set:
// CHECK: bsf
// CHECK-NOT: {{j[a-z]+}}
// CHECK: #APP
// CHECK-NOT: {{j[a-z]+}}
// CHECK: cmov
long first_set(long n, const long *a) {
  unsigned long s = 1;
  for (long i = 0; i < n; i++) {
    int first = __builtin_ffs(a[i] / 3 * a[i] / 7);
    __asm__("" : "+r"(first));
    s = s * 31 + first;
  }
  return s;
}
