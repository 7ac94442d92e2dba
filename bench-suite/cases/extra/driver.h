// What the drivers of the C and C++ cases share.
#include <stdio.h>

static unsigned data[256];
static char text[257];
static unsigned long events;

// `text` gets words of small letters.
static void fill_data(void) {
  for (unsigned i = 0, s = 1; i < 256; i++) {
    data[i] = (s = s * 1664525u + 1013904223u) >> 12;
    text[i] = data[i] % 7 ? 'a' + data[i] % 26 : ' ';
  }
}
