// The prefix is measured for each word, because the rare call could change it.
#include <string.h>
void odd_letter(long);
unsigned long indent(const char *s, long n, const char *prefix) {
  unsigned long total = 0;
  for (long i = 0; i < n; i++) {
    if (s[i] < 'n') total += strlen(prefix);
    if (s[i] == 'z' && s[i + 1] == ' ') odd_letter(i);
  }
  return total;
}
