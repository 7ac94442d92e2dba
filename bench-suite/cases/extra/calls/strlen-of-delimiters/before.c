// The delimiters are measured for each character, because the rare call could change them.
#include <string.h>
void on_quote(long);
long fields(const char *s, long n, const char *delimiters) {
  long count = 0;
  for (long i = 0; i < n; i++) {
    count += memchr(delimiters, s[i], strlen(delimiters)) != 0;
    if (s[i] == 'q') on_quote(i);
  }
  return count;
}
