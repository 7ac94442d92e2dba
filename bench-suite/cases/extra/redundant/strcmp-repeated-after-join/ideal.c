// before.c as an ideal pass would leave it.
#include <string.h>
int order(const char *a, const char *b, int strict) {
  int sign = strcmp(a, b);
  int bonus = 0;
  if (strict) bonus = sign > 0 ? strict : 2;
  return (sign < 0) + bonus;
}
