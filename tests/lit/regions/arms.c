// A loop is copied to arms of which no path takes two, and goes behind the other operand of `&&`.
// RUN: DDE_PASSES='dde<all>' %clang -O2 -Rpass=dde-regions -fno-caret-diagnostics -c %s 2>&1 | FileCheck %s --implicit-check-not=remark:
// RUN: DDE_PASSES='dde<all>' %clang -Os -Rpass=dde-regions -c %s 2>&1 | count 0
#define SUM                                                                                        \
  long sum = 0;                                                                                    \
  for (int i = 0; i < n; i++)                                                                      \
    sum = sum * 3 + v[i];
void show(long), warn(long, int), flush(void);

void two_arms(const int *v, int n, int kind) {
  // CHECK: [[@LINE+1]]:{{.*}} remark: sank a loop to {{.*}} and
  SUM
  if (kind == 1)
    show(sum / 7);
  else if (kind == 5)
    warn(sum, n);
}

// The first call may change the elements, and a path could run the loop twice.
void one_after_the_other(const int *v, int n, int first, int second) {
  SUM
  if (first)
    show(sum);
  if (second)
    warn(sum, n);
}

void one_arm_writes(int *v, int n, int kind) {
  SUM
  if (kind == 1) {
    show(sum);
  } else {
    v[kind] = 0;
    if (kind == 5)
      warn(sum, n);
  }
}

void behind_and(const int *v, int n, _Bool dirty) {
  // CHECK: [[@LINE+1]]:{{.*}} remark: sank a loop
  SUM
  if (dirty && sum == 77)
    flush();
}

// The source does not branch on `dirty` alone.
void behind_bitwise_and(const int *v, int n, _Bool dirty) {
  SUM
  if (dirty & (sum == 77))
    flush();
}
