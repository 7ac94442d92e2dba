// The first n bytes are cleared and then copied over; only the tail needs zeroes.
#include <string.h>

void pad(char *restrict out, const char *restrict in, unsigned n) {
  memset(out, 0, n + 8ul);
  memcpy(out, in, n);
}
