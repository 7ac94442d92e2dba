/* How a kernel is declared. It returns a checksum, and may write to `out`, which is checked too. */
#ifndef KERNEL_H
#define KERNEL_H

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
  RANGE = 1 << 16,    /* Numbers are in [0, RANGE), and reals in [-1, 1). */
  OUT_SIZE = 1 << 17, /* The elements of `out`. They start as zeros, and last from round to round. */
};

/* A square sparse matrix, or a graph: row `r` has the entries from `start[r]` up to `start[r + 1]`. */
struct rows {
  int count;
  int *start, *column, *weight;
  double *value;
};

struct kernel {
  const char *name;
  int size;
  long (*numbers)(const int *a, int n, int *out);
  long (*reals)(const double *x, int n, double *out);
  long (*text)(const char *s, int n, char *out); /* `s[n]` is 0. */
  long (*rows)(const struct rows *m, int *out);
};

#ifdef __cplusplus
extern "C"
#endif
void offer(struct kernel kernel);

#define KERNEL(input, function, n, ...)                                                            \
  long function(__VA_ARGS__);                                                                      \
  __attribute__((constructor)) static void offer_##function(void) {                                \
    offer((struct kernel){.name = #function, .size = n, .input = function});                       \
  }                                                                                                \
  long function(__VA_ARGS__)

#define ON_NUMBERS(name, size) KERNEL(numbers, name, size, const int *a, int n, int *out)
#define ON_REALS(name, size) KERNEL(reals, name, size, const double *x, int n, double *out)
#define ON_TEXT(name, size) KERNEL(text, name, size, const char *s, int n, char *out)
#define ON_ROWS(name) KERNEL(rows, name, 0, const struct rows *m, int *out)

#ifndef __cplusplus
static inline int min(int a, int b) { return a < b ? a : b; }
static inline int max(int a, int b) { return a > b ? a : b; }

static inline void swap(int *a, int *b) {
  int kept = *a;
  *a = *b;
  *b = kept;
}
#endif

#endif
