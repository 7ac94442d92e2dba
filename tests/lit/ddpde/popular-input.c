// Thousands of chains share one argument. Asking where it is live must not use up the budget.
// RUN: clang -O2 -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes=ddpde -pass-remarks=dde -pass-remarks-missed=dde -disable-output %t.ll 2> log
// RUN: FileCheck %s --implicit-check-not='left ' < log
// CHECK-COUNT-4096: sank load

void report(int, int);

#define STEP                                                                                       \
  {                                                                                                \
    int product = table[__COUNTER__] * x;                                                          \
    if (__builtin_expect(x == 1, 0))                                                               \
      report(product, 1);                                                                          \
    else if (__builtin_expect(x == 2, 0))                                                          \
      report(2, product);                                                                          \
    x = *source;                                                                                   \
  }
#define FOUR(steps) steps steps steps steps

void scan(const int *table, volatile int *source, int x) {
  FOUR(FOUR(FOUR(FOUR(FOUR(FOUR(STEP))))))
}
