// A call or a loop is skipped while its last result holds.
// RUN: DDE_PASSES='dde<all>' %clang -O2 -Rpass=dde-reuse -fno-caret-diagnostics -c %s 2>&1 | FileCheck %s --implicit-check-not=remark:
// RUN: DDE_PASSES='dde<all>' %clang -Os -Rpass=dde-reuse -c %s 2>&1 | count 0
#define WITHIN static inline __attribute__((always_inline))
unsigned long strlen(const char *);
void warn(long);

WITHIN long total(const int *v, int n) {
  long sum = 0;
  // CHECK-DAG: [[@LINE+2]]:{{.*}} remark: gave this loop the result of the same loop
  // CHECK-DAG: [[@LINE+1]]:{{.*}} remark: kept the result of an invariant loop
  for (int i = 0; i < n; i++)
    sum = sum * 3 + v[i];
  return sum;
}

long twice(const int *v, int n) { return total(v, n) > 100 ? total(v, n) / n : 0; }

long invariant(const int *v, const int *w, int n) {
  long count = 0;
  for (int i = 0; i < n; i++)
    count += v[i] > total(w, n);
  return count;
}

long conditional_call(const char *name, const int *v, int n) {
  long sum = 0;
  for (int i = 0; i < n; i++) {
    if (v[i] & 1)
      // CHECK-DAG: [[@LINE+1]]:{{.*}} remark: kept the result of a call to strlen
      sum += strlen(name);
    if (__builtin_expect(v[i] == 12345, 0))
      warn(i);
  }
  return sum;
}

WITHIN long other_total(const int *v, int n, int factor) {
  long sum = 0;
  for (int i = 0; i < n; i++)
    sum = sum * factor + v[i];
  return sum;
}

long written_between(int *v, int n, int at) {
  long first = other_total(v, n, 3);
  v[at] = first;
  return first + other_total(v, n, 3);
}

long another_computation(const int *v, int n) { return other_total(v, n, 3) + other_total(v, n, 5); }

long always_clobbered(char *name, int n) {
  long sum = 0;
  for (int i = 0; i < n; i++) {
    sum += strlen(name);
    name[i] = 'x';
  }
  return sum;
}
