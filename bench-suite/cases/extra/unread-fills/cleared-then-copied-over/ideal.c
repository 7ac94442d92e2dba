// before.c as an ideal pass would leave it.
#include <string.h>

void pad(char *restrict out, const char *restrict in, unsigned n) {
  memset(out + n, 0, 8);
  memcpy(out, in, n);
}
