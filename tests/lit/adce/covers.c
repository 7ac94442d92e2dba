// Clearings that a loop overwrites, in the default pipeline.
// RUN: %clang -O2 -S -emit-llvm %s -o - | FileCheck %s --implicit-check-not='call void @llvm.memset' --implicit-check-not='call {{.*}}@calloc'
#include <stdlib.h>
#include <string.h>

enum { N = 512 };
void use(void *);
int next(int);

// CHECK-LABEL: @upward(
void upward(int s) {
  int t[N] = {0};
  for (int *p = t; p < t + N; p++) *p = s++;
  use(t);
}

// CHECK-LABEL: @downward(
void downward(int s) {
  int t[N] = {0};
  for (int i = N - 1; i >= 0; i--) t[i] = s * i;
  use(t);
}

// CHECK-LABEL: @rows(
void rows(int s) {
  int t[70][90] = {0};
  for (int i = 0; i < 70; i++)
    for (int j = 0; j < 90; j++) t[i][j] = s * i + j;
  use(t);
}

// CHECK-LABEL: @fields(
void fields(int s) {
  struct { int a, b; } t[N] = {0};
  for (int i = 0; i < N; i++) t[i].b = next(i), t[i].a = s;
  use(t);
}

// CHECK-LABEL: @gives_up_early(
void gives_up_early(void) {
  int t[N] = {0};
  for (int i = 0; i < N; i++)
    if ((t[i] = next(i)) < 0) return;
  use(t);
}

// CHECK-LABEL: @argument(
void argument(int *t, int s) {
  memset(t, 0, N * sizeof *t);
  for (int i = 0; i < N; i++) t[i] = s * i;
}

// CHECK-LABEL: @runtime_length(
// CHECK:         br i1
// CHECK:         call void @llvm.memset
void runtime_length(int *restrict t, const int *from, int n) {
  memset(t, 0, n * sizeof *t);
  for (int i = 0; i < n; i++) t[i] = 3 * from[i];
}

// CHECK-LABEL: @heap(
int *heap(int s) {
  int *t = malloc(N * sizeof *t);
  if (!t) return 0;
  memset(t, 0, N * sizeof *t);
  for (int i = 0; i < N; i++) t[i] = s * i;
  return t;
}

// A negative `n` may wrap round to a small length.
// CHECK-LABEL: @only_past_the_guard(
// CHECK:         br i1
// CHECK:         call void @llvm.memset
void only_past_the_guard(int *t, long n) {
  memset(t, 0, n * sizeof *t);
  for (long i = 0; i < n; i++) t[i] = n * i;
}
