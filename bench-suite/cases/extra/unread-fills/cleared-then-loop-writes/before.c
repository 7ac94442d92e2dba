// The array is cleared, then a loop writes every element.
#include <string.h>

void squares(unsigned *out, unsigned long n, unsigned base) {
  memset(out, 0, n * sizeof *out);
  for (unsigned long i = 0; i < n; i++) out[i] = base + i * 3;
}
