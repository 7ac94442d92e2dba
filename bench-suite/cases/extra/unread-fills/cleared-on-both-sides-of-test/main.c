#include <stdio.h>

void paint(unsigned char *row, unsigned long width, int colour, int *painted);

int main(void) {
  unsigned long sum = 0;
  unsigned char row[256];
  int painted = 0;
  for (int i = 0; i < 20000; i++) {
    paint(row, 150 + (i & 63), i & 255, &painted);
    sum += row[9] + painted;
  }
  printf("%lu\n", sum);
  return 0;
}
