// before.c as an ideal pass would leave it.
#include <string.h>

void paint(unsigned char *row, unsigned long width, int colour, int *painted) {
  memset(row, colour, width);
  if (colour) ++*painted;
}
