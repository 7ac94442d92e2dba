// before.c as an ideal pass would leave it.
#include <string.h>

extern int verbose;
void write_log(const char *, unsigned long);

__attribute__((noinline)) static void note(const char *s, unsigned long n) {
  if (verbose) write_log(s, n);
}
int handle(const char *name) {
  if (verbose) note(name, strlen(name));
  return name[0];
}
