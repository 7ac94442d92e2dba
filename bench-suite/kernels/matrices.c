#include "kernel.h"

ON_ROWS(sparse_product) {
  double total = 0;
  for (int row = 0; row < m->count; row++) {
    double sum = 0;
    for (int at = m->start[row]; at < m->start[row + 1]; at++)
      sum += m->value[at] * m->value[m->column[at]];
    total += sum * sum;
  }
  return total * 1e3;
}

ON_ROWS(row_sums) {
  for (int row = 0; row < m->count; row++) {
    int sum = 0;
    for (int at = m->start[row]; at < m->start[row + 1]; at++)
      sum += m->weight[at];
    out[row] = sum;
  }
  return out[m->count / 3];
}

ON_ROWS(row_signatures) {
  long total = 0;
  for (int row = 0; row < m->count; row++)
    for (int at = m->start[row], end = m->start[row + 1]; at < end; at++)
      total ^= (long)m->weight[m->column[at]] * at;
  return total;
}

ON_ROWS(transposed_product) {
  memset(out, 0, m->count * sizeof *out);
  for (int row = 0; row < m->count; row++)
    for (int at = m->start[row]; at < m->start[row + 1]; at++)
      out[m->column[at]] += m->weight[at] * (row & 15);
  return out[m->count / 3];
}

ON_REALS(dense_product, 48 * 48) {
  int side = sqrt(n);
  for (int i = 0; i < side; i++)
    for (int j = 0; j < side; j++) {
      double sum = 0;
      for (int k = 0; k < side; k++)
        sum += x[i * side + k] * x[k * side + j];
      out[i * side + j] = sum;
    }
  return out[n / 3] * 1e6;
}

ON_REALS(forward_substitution, 64 * 64) {
  int side = sqrt(n);
  for (int i = 0; i < side; i++) {
    double rest = 1;
    for (int j = 0; j < i; j++)
      rest -= x[i * side + j] * out[j];
    out[i] = rest / (side + x[i * side + i]);
  }
  return out[side - 1] * 1e9;
}

ON_NUMBERS(blur_with_edges, 64 * 64) {
  int side = sqrt(n);
  for (int row = 0; row < side; row++)
    for (int column = 0; column < side; column++) {
      int sum = 0;
      for (int i = max(row - 1, 0); i <= min(row + 1, side - 1); i++)
        for (int j = max(column - 1, 0); j <= min(column + 1, side - 1); j++)
          sum += a[i * side + j];
      out[row * side + column] = sum / 9;
    }
  return out[n / 3];
}
