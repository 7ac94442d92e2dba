// A choice that the next round reads back from memory is on the critical path. One for another array is not.
// RUN: %clang --target=x86_64-linux-gnu -O2 -fno-vectorize -fno-unroll-loops -Rpass-missed=dde-cmov -c %s 2> said
// RUN: test "$(grep remark: said | cut -d: -f2 | sort -u)" = 7
#define MAX(a, b) ((a) > (b) ? (a) : (b))

void from_the_last(int *best, int *other, const int *cost, long n) {
  for (long k = 1; k < n; k++) {
    other[k] = 0;
    best[k] = MAX(best[k - 1] + cost[k], cost[k + 1]);
  }
}

void from_the_next(int *best, int *other, const int *cost, long n) {
  for (long k = 1; k < n; k++) {
    other[k] = 0;
    best[k] = MAX(best[k + 1] + cost[k], cost[k + 1]);
  }
}
