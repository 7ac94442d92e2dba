// A fault that the plugin once had, and that must not come back:
// ddpde joins two divisions. The back end tests whether the operands fit in 32 bits unless the dividend
// looks like a hash, which the phi does not. So the secret gets a branch.
void use(unsigned long), first(void), second(void), third(void);

void reduce(unsigned long secret, unsigned long open, unsigned long modulus, int a, int b, int n) {
  unsigned long rest = (secret ^ modulus) % modulus;
  if (a) {
    first();
    if (b) {
      second();
      rest = open % modulus;
    }
    third();
  }
  if (n == 7)
    use(rest);
}

// RUN: %clang -O2 -S -emit-llvm %s -o - | FileCheck %s
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -S -emit-llvm %s -o - | FileCheck %s
// CHECK: [[HASH:%[0-9a-z.]+]] = xor i64
// CHECK: urem i64 [[HASH]],
