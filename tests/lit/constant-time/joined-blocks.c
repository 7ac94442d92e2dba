// x86 branches on a mask for a float once the comparison's other user comes into the select's block,
// and on each part of `a & b` once that comes into the block of its branch.
// That happens when a loop, a dead branch or a needless fill between the two goes.
// RUN: clang --target=x86_64-linux-gnu -O2 -S %s -o - | FileCheck %s
// RUN: DDE_PASSES='dde<all>' clang --target=x86_64-linux-gnu -O2 -fpass-plugin=%plugin -S %s -o - | FileCheck %s

void show(long);

static inline double keep(double value, unsigned long mask) {
  union { double number; unsigned long bits; } both = {value};
  both.bits &= mask;
  return both.number;
}

// CHECK-LABEL: loop_between:
// CHECK: cmpltsd
void loop_between(const int *v, int n, int level, double a, double b, double *restrict out, long *restrict masks) {
  long mask = *masks = -(long)(a < b), sum = 0;
  for (int i = 0; i < n; i++)
    sum = sum * 3 + v[i];
  *out = keep(b * 3, mask);
  if (level > 2)
    show(sum);
}

// CHECK-LABEL: dead_branch_between:
// CHECK: cmpltsd
void dead_branch_between(const int *v, int n, double bound, double *restrict out, long *restrict masks) {
  unsigned older = 0, newer = 0;
  for (int i = 0; i < n; i++) {
    long mask = masks[i] = -(long)(out[i] < bound);
    if (older > 200)
      show(0);
    out[i] = keep(out[i + 1] * 3, mask);
    unsigned mean = (older + (v[i] & 63)) >> 1;
    older = newer, newer = mean;
  }
}

// CHECK-LABEL: fill_between:
// CHECK: cmpltsd
void fill_between(char *restrict bytes, unsigned long n, int again, double a, double b, double *restrict out, long *restrict masks) {
  __builtin_memset(bytes, 0, n + 8);
  long mask = *masks = -(long)(a < b);
  if (again)
    __builtin_memset(bytes, 0, n);
  *out = keep(b * 3, mask);
}

// CHECK-LABEL: loop_before_branch:
// CHECK: {{andb|orb|testb}}
void loop_before_branch(const int *v, int n, const int *secret, int *restrict out) {
  int both = (secret[0] > 3) & (secret[1] > 7);
  long sum = *out = 0;
  for (int i = 0; i < n; i++)
    sum = sum * 3 + v[i];
  if (both)
    show(sum);
}

// CHECK-LABEL: dead_branch_before_branch:
// CHECK: {{andb|orb|testb}}
void dead_branch_before_branch(const int *v, int n, int *restrict a, int *restrict b) {
  unsigned older = 0, newer = 0;
  for (int i = 0; i < n; i++) {
    int both = (a[i] > 3) & (b[i] > 7);
    if (older > 200)
      show(both);
    if (both)
      show(2);
    unsigned mean = (older + (v[i] & 63)) >> 1;
    older = newer, newer = mean;
  }
}

// CHECK-LABEL: fill_before_branch:
// CHECK: {{andb|orb|testb}}
void fill_before_branch(char *restrict bytes, unsigned long n, int again, const int *secret) {
  __builtin_memset(bytes, 0, n + 8);
  int both = (secret[0] > 3) & (secret[1] > 7);
  if (again)
    __builtin_memset(bytes, 0, n);
  if (both)
    show(0);
}

// CHECK-LABEL: dead_loop_between:
// CHECK: cmpltsd
void dead_loop_between(int n, double a, double b, double *restrict out, long *restrict masks) {
  long mask = *masks = -(long)(a < b), table[64];
  for (int i = 0; i < n; i++)
    table[i & 63] = table[i * 7 & 63] + i;
  *out = keep(b * 3, mask);
}
