// before.c as an ideal pass would leave it.
#include <string.h>
void on_quote(long);
long fields(const char *s, long n, const char *delimiters) {
  long count = 0, length = strlen(delimiters);
  for (long i = 0; i < n; i++) {
    count += memchr(delimiters, s[i], length) != 0;
    if (s[i] == 'q') on_quote(i), length = strlen(delimiters);
  }
  return count;
}
