// Which loops stay rolled.
// RUN: compile() { clang --target=x86_64-linux-gnu -O2 -fno-vectorize -w -c %s "$@" 2>&1; }
// RUN: compile -Rpass=loop-unroll | FileCheck %s --check-prefixes=PLAIN,UNROLLED
// RUN: compile -Rpass='loop-unroll|dde-trips' -fpass-plugin=%plugin \
// RUN:   | FileCheck %s --check-prefixes=OURS,UNROLLED --implicit-check-not=remark:
// RUN: for other in -Os --target=aarch64-linux-gnu; do
// RUN:   compile -Rpass=dde-trips -fpass-plugin=%plugin $other | diff /dev/null -
// RUN: done

void sparse(int rows, const int *starts, const double *values, double *sums) {
  for (int row = 0; row < rows; row++) {
    double sum = 0;
    // PLAIN: [[@LINE+2]]:5: remark: unrolled
    // OURS: [[@LINE+1]]:5: remark: kept this loop from being unrolled
    for (long at = starts[row]; at < starts[row + 1]; at++)
      sum += values[at];
    sums[row] = sum;
  }
}

void asked_for(int rows, const int *starts, const double *values, double *sums) {
  for (int row = 0; row < rows; row++) {
    double sum = 0;
    // UNROLLED: [[@LINE+2]]:5: remark: unrolled
#pragma unroll 2
    for (long at = starts[row]; at < starts[row + 1]; at++)
      sum += values[at];
    sums[row] = sum;
  }
}

// Its trips are regular, so they overlap, and so short a chain holds nothing up.
void triangle(long rows, double *const *values, double *sums) {
  for (long row = 0; row < rows; row++) {
    double sum = 0;
    // UNROLLED: [[@LINE+1]]:5: remark: unrolled
    for (long at = 0; at <= row; at++)
      sum += values[row][at];
    sums[row] = sum;
  }
}

double alone(const long *count, const double *values) {
  double sum = 0;
  // PLAIN: [[@LINE+2]]:3: remark: unrolled
  // OURS: [[@LINE+1]]:3: remark: kept this loop from being unrolled
  for (long at = 0; at < *count; at++)
    sum = (sum + values[at]) * 0.75;
  return sum;
}

double fixed(const double *values) {
  double sum = 0;
  // UNROLLED: [[@LINE+1]]:3: remark: unrolled
  for (long at = 0; at < 1000; at++)
    sum = (sum + values[at]) * 0.75;
  return sum;
}

// It waits for no chain, so a long trip would be slower.
void copied(int rows, const int *starts, const long *values, long *sums) {
  for (int row = 0; row < rows; row++) {
    long sum = 0;
    // UNROLLED: [[@LINE+1]]:5: remark: unrolled
    for (long at = starts[row], end = starts[row + 1]; at < end; at++)
      sum ^= values[at];
    sums[row] = sum;
  }
}

// Clang keeps the count with the hint to vectorise.
unsigned asked_for_later(long count, const unsigned *values) {
  unsigned hash = 1;
#pragma clang loop vectorize(enable) unroll_count(4)
  // UNROLLED: [[@LINE+1]]:3: remark: unrolled
  for (long at = 0; at < count; at++)
    hash = (hash * 31 + values[at]) ^ 5;
  return hash;
}
