// A grid of three rows is allocated by a loop before its size is checked.
#include <stdlib.h>
long relax(double **rows, int width);

long solve(int width, int limit) {
  double *rows[3];
  for (int i = 0; i < 3; i++) rows[i] = calloc(width, sizeof(double));
  long result = width > limit ? -1 : relax(rows, width);
  for (int i = 0; i < 3; i++) free(rows[i]);
  return result;
}
