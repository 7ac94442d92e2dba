#include <stdlib.h>
#include <string.h>
void warn(const char *name);

int check(const char *name, int value, int limit) {
  if (value <= limit) return 0;
  char *copy = strdup(name);
  if (!copy) return -1;
  copy[0] &= ~32;
  if (value > limit) warn(copy);
  free(copy);
  return value > limit;
}
