// The rounds without a call become an inner loop, in which LICM keeps the counters in registers.
// RUN: DDE_PASSES='dde<all>' %clang -O2 -Rpass=dde-nest -fno-caret-diagnostics -c %s 2>&1 | FileCheck %s --implicit-check-not=remark:
// RUN: DDE_PASSES='dde<all;no-dde-frame>' %clang -O2 -fno-discard-value-names -S -emit-llvm %s -o - | FileCheck %s --check-prefix=IR
// RUN: DDE_PASSES='dde<all>' %clang -Os -Rpass=dde-nest -c %s 2>&1 | count 0
struct meter { long total; int peak; };
void report(long);

// IR-LABEL: @feed(
// IR: for.body:
// IR-NOT: store
// IR: br i1
void feed(struct meter *m, const short *v, long n) {
  for (long i = 0; i < n; i++) {
    m->total += v[i];
    m->peak ^= v[i];
    // CHECK: [[@LINE+1]]:{{.*}} remark: parted this loop from its calls, so that 2 of its variables
    if (v[i] == 0)
      report(i);
  }
}

// Bytes may be those of the counter.
void may_alias(struct meter *m, const char *v, long n) {
  for (long i = 0; i < n; i++) {
    m->total += v[i];
    if (v[i] == 0)
      report(i);
  }
}

void always_calls(struct meter *m, const short *v, long n) {
  for (long i = 0; i < n; i++) {
    m->total += v[i];
    report(i);
  }
}

void two_calls(struct meter *m, const short *v, long n) {
  for (long i = 0; i < n; i++) {
    int x = v[i];
    m->total += x;
    // CHECK: remark: parted this loop from its calls, so that 1 of its variables
    if (x == 0)
      report(i);
    if (i == 77)
      report(x);
  }
}

// LICM would leave a store that comes after the way to the call.
void call_first(struct meter *m, const short *v, long n) {
  for (long i = 0; i < n; i++) {
    if (v[i] == 0)
      report(i);
    m->total += i;
  }
}

// With the total in a register, the back end would make a branch of the mask.
void masked(long *total, const int *v, const short *flags, long n, long limit, long factor) {
  for (long i = 0; i < n; i++) {
    long mask = -(long)(*total * factor > limit);
    *total = (v[i] & mask) | (v[i] * limit & ~mask);
    if (flags[i] == 0)
      report(i);
  }
}
