// An opened select must not lead x86's back end to a branch of its own.
// LLVM 19 branches on `a` without the plugin too.
// LLVM: 22
// RUN: DDE_PASSES='dde<all>' %clang --target=x86_64-linux-gnu -O2 -S %s -o - | FileCheck %s --implicit-check-not='{{^.j[^m]}}'

void report(void);

// The back end tests whether a division is short, unless an operand is an `xor`.
// CHECK-LABEL: hashed:
// CHECK: cmpl $4, %ecx
// CHECK-NEXT: {{^.j[lg]}}
unsigned long hashed(unsigned long secret, unsigned long x, unsigned long size, int kind) {
  unsigned long salt = x / 1000 % 10 * x / 77 % 13;
  return (secret ^ (kind > 3 ? salt : 0)) % size;
}

// One branch on the whole test, and none on `a` alone.
// CHECK-LABEL: joined:
// CHECK: {{^.j[^m]}}
void joined(unsigned long a, unsigned long b, int kind) {
  _Bool either = (a == 77) | (b * b * b / 1000 % 10 == 3);
  if (kind > 3 && either)
    report();
  report();
}
