// before.c as an ideal pass would leave it.
#include <string.h>
size_t width(const char *name, int quoted, int padded) {
  size_t total = 0, length = 0;
  if (quoted) total += (length = strlen(name)) + 2;
  if (padded) total += 8 - (quoted ? length : strlen(name)) % 8;
  return total;
}
