// before.c as an ideal pass would leave it.
#include <string.h>
void odd_letter(long);
unsigned long indent(const char *s, long n, const char *prefix) {
  unsigned long total = 0, length = strlen(prefix);
  for (long i = 0; i < n; i++) {
    if (s[i] < 'n') total += length;
    if (s[i] == 'z' && s[i + 1] == ' ') odd_letter(i), length = strlen(prefix);
  }
  return total;
}
