// The name is duplicated and changed for a warning that is seldom given.
#include <stdlib.h>
#include <string.h>
void warn(const char *name);

int check(const char *name, int value, int limit) {
  char *copy = strdup(name);
  if (!copy) return -1;
  copy[0] &= ~32;
  if (value > limit) warn(copy);
  free(copy);
  return value > limit;
}
