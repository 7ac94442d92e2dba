// Moving or copying `a & b`, or its inputs, must not lead x86's back end to branch on one part.
// Each test here is one jump at plain -O2. A part alone would be compared with 43 just before a jump.
// LLVM: 22
// RUN: %clang --target=x86_64-linux-gnu -O2 -fno-unroll-loops -S %s -o - | FileCheck %s
typedef unsigned long word;
extern volatile int v;
void note(void);
#define BOTH(a, b) (((a) == 12) & ((b) == 43))
#define DEAR(a, b) BOTH((a) ^ (a) >> 7, (b) * (b) * (b))

// CHECK-LABEL: sunk:
// CHECK-NOT: cmpq $43, %{{[a-z0-9]+[[:space:]]+}}j
void sunk(word a, word b, int n, int m) {
  _Bool ok = DEAR(a, b);
  if (n) v = 1; else v = 2, v = 3;
  if (m > 5) {
    v = 4;
    if (ok) v = 9;
  }
  v = 7;
}

// CHECK-LABEL: input_copied:
// CHECK-NOT: cmpq $43, %{{[a-z0-9]+[[:space:]]+}}j
void input_copied(word a, word b, word *out, int n, int m) {
  word cube = b * b * b;
  if (n) v = 1; else v = 2, v = 3;
  if (m == 5) {
    v = 4;
    if (BOTH(a, cube)) v = 9;
  } else if (m == 77)
    *out = cube;
  v = 7;
}

// CHECK-LABEL: input_hoisted:
// CHECK-NOT: cmpq $43, %{{[a-z0-9]+[[:space:]]+}}j
void input_hoisted(word a, word b, word *out, int n, int m) {
  if (n) v = 1, *out = a / b; else if (m) v = 2, v = 3; else note();
  out[1] = a / b;
  if (BOTH(a, a / b)) v = 9;
}

// CHECK-LABEL: threaded:
// CHECK-NOT: cmpq $43, %{{[a-z0-9]+[[:space:]]+}}j
void threaded(word *in, int n) {
  for (int i = 0; i < n; i++) {
    _Bool ok = 0, is_there = 0;
    if (in[i + 7]) v = 0, ok = DEAR(in[i], in[i + 1]), is_there = 1;
    v = 1, v = 2, v = 3, v = 4, v = 5, v = 6, v = 7, v = 8;
    if (is_there) v = 11;
    v = 12;
    if (ok) note();
    v = 13;
  }
}
