// The name is measured under each of two conditions, which usually both hold.
#include <string.h>
size_t width(const char *name, int quoted, int padded) {
  size_t total = 0;
  if (quoted) total += strlen(name) + 2;
  if (padded) total += 8 - strlen(name) % 8;
  return total;
}
