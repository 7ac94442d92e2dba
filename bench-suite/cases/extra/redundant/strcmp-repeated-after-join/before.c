// The keys are compared in a branch, and again after the join.
#include <string.h>
int order(const char *a, const char *b, int strict) {
  int bonus = 0;
  if (strict) bonus = strcmp(a, b) > 0 ? strict : 2;
  return (strcmp(a, b) < 0) + bonus;
}
