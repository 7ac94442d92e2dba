// Loops that look as if they overwrote a clearing, and do not. The program must print the same with
// and without the pass, on a stack and a heap that are full of other bytes.
// RUN: clang -O0 %s -o %t.plain && %t.plain >%t.expected
// RUN: DDE_PASSES=dde-adce %clang -O1 %s -o %t.last && %t.last | diff %t.expected -
// RUN: %clang -O2 %s -o %t.default && %t.default | diff %t.expected -
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { N = 500 };
#define CASE __attribute__((noinline)) void
#define CLEARED(t) int t[N]; memset(t, 0, sizeof t)

static volatile int zero;

CASE show(const void *bytes, size_t size) {
  unsigned hash = 0;
  for (size_t i = 0; i < size; i++) hash = hash * 31 + ((const volatile char *)bytes)[i];
  printf("%u\n", hash);
}

CASE gaps(int s) {
  CLEARED(t);
  for (int i = 0; i < N; i += 2) t[i] = s + i;
  show(t, sizeof t);
}

CASE one_arm(int s) {
  CLEARED(t);
  for (int i = 0; i < N; i++)
    if (i % 7 > zero) t[i] = s + i;
  show(t, sizeof t);
}

CASE breaks(int s) {
  CLEARED(t);
  for (int i = 0; i < N && i + zero < 100; i++) t[i] = s + i;
  show(t, sizeof t);
}

// The exit test comes before the last iteration's store.
CASE exits_before_the_store(int s) {
  CLEARED(t);
  for (int i = 0;; i++) {
    show(&s, sizeof s), show(&i, 0), show(&i, 0), show(&i, 0), show(&i, 0), show(&i, 0);
    if (i == N - 1) break;
    t[i] = s + i;
  }
  show(t, sizeof t);
}

CASE reads_ahead(int s) {
  CLEARED(t);
  for (int i = 0; i < N - 5; i++) t[i] = t[i + 5] + s;
  show(t, sizeof t);
}

CASE reads_behind(int s) {
  CLEARED(t);
  for (int i = 5; i < N; i++) t[i] = t[i - 5] + s;
  show(&t[N - 1], sizeof *t);
}

CASE reads_behind_downward(int s) {
  CLEARED(t);
  for (int i = N - 6; i >= 0; i--) t[i] = t[i + 5] + s;
  show(t, sizeof *t);
}

CASE some_columns(int s) {
  int t[70][90] = {0};
  for (int j = 0; j < 89; j++)
    for (int i = 0; i < 70; i++) t[i][j] = s + i * j;
  show(t, sizeof t);
}

CASE reads_back_more(int s) {
  CLEARED(t);
  size_t n = 100 + zero, i = 0;
  do t[i] = s + i;
  while (++i != n);
  i = 0;
  do show(&(int){t[i]}, sizeof(int));
  while (++i != n + 20);
}

CASE one_short(int *t, int n) {
  memset(t, 0, n * sizeof *t);
  for (int i = 0; i < n - 1; i++) t[i] = n + i;
}

CASE starts_late(int *t, size_t n) {
  memset(t, 0, n * sizeof *t);
  for (size_t i = 0; i < n; i++) t[i + 1] = n + i;
}

CASE may_alias(int *t, const int *from, size_t n) {
  memset(t, 0, n * sizeof *t);
  for (size_t i = 0; i < n; i++) t[i] = from[i] + 1;
}

CASE wraps(int *t, long n) {
  memset(t, 0, n * sizeof *t);
  for (long i = 0; i < n; i++) t[i] = n + i;
}

CASE writes_before_the_guard(int *t, size_t n, int skip) {
  memset(t, 0, n * sizeof *t);
  *(char *)&t[skip] = 5;
  if (!skip)
    for (size_t i = 0, end = n ? n : 1; i < end; i++) t[i] = n + i;
}

CASE heap(size_t n) {
  int *t = calloc(n, sizeof *t);
  if (!t) return;
  if (zero)
    for (size_t i = 0; i < n; i++) t[i] = n + i;
  show(t, n * sizeof *t);
  free(t);
}

CASE soil(void) {
  volatile char stack[1 << 16], *block = malloc(N * sizeof(int));
  for (size_t i = 0; i < sizeof stack; i++) stack[i] = block[i % (N * sizeof(int))] = 0x5a;
  free((void *)block);
}

int main(void) {
  void (*const volatile cases[])(int) = {gaps, one_arm, breaks, exits_before_the_store,
                                         reads_ahead, reads_behind, reads_behind_downward,
                                         some_columns, reads_back_more};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) soil(), cases[i](3);
  soil(), heap(N + zero);

  static int t[N + 1];
#define ON_SOILED(call) memset(t, 0x5a, sizeof t), call, show(t, sizeof t)
  ON_SOILED(one_short(t, N + zero));
  ON_SOILED(starts_late(t, N + zero));
  ON_SOILED(may_alias(t, t + 1 + zero, N + zero));
  ON_SOILED(wraps(t, -(1L << 62) + 9 + zero));
  ON_SOILED(writes_before_the_guard(t, N + zero, 1 + zero));
}
