// A row and a column within the grid imply an index within its area.
#include <stdlib.h>

int cell(const int *g, unsigned w, unsigned h, unsigned x, unsigned y) {
  if (x >= w || y >= h) return 0;
  unsigned long k = (unsigned long)y * w + x;
  if (k >= (unsigned long)w * h) abort();
  return g[k];
}
