// The row is cleared, then mostly filled again over the same variable extent.
#include <string.h>

void paint(unsigned char *row, unsigned long width, int colour, int *painted) {
  memset(row, 0, width);
  if (!colour) return;
  memset(row, colour, width);
  ++*painted;
}
