// A loop sinks to the paths that use its result.
// RUN: DDE_PASSES='dde<all>' %clang -O2 -Rpass=dde-regions -fno-caret-diagnostics -c %s 2>&1 | FileCheck %s --implicit-check-not=remark:
// RUN: DDE_PASSES='dde<all;new-branches>' %clang -O2 -Rpass=dde-regions -c %s 2>&1 | FileCheck %s --check-prefix=ASKED
#define SUM                                                                                        \
  long sum = 0;                                                                                    \
  for (int i = 0; i < n; i++)                                                                      \
    sum = sum * 3 + v[i];
void show(long);

void behind_branch(const int *v, int n, int level) {
  // CHECK: [[@LINE+1]]:{{.*}} remark: sank a loop
  SUM
  if (level > 2)
    show(sum / 7);
}

long behind_select(const int *v, int n, _Bool skip) {
  // CHECK: [[@LINE+1]]:{{.*}} remark: sank a loop
  SUM
  return skip ? 0 : sum;
}

// The source does not branch on the mask.
long masked(const int *v, int n, int wanted) {
  // ASKED: [[@LINE+1]]:{{.*}} remark: sank a loop
  SUM
  return sum & -(long)(wanted != 0);
}

void clobbered(int *v, int n, int level) {
  SUM
  v[level] = 0;
  if (level > 2)
    show(sum);
}

void into_a_loop(const int *v, int n, const char *restrict wanted, long *restrict out) {
  SUM
  for (int i = 0; i < n; i++)
    if (wanted[i])
      out[i] = sum;
}

void may_not_end(unsigned x, int level) {
  long steps = 0;
  while (1) {
    if (x == 1)
      break;
    x = x & 1 ? 3 * x + 1 : x / 2, steps++;
  }
  if (level > 2)
    show(steps);
}
