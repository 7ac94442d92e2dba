// The length is computed for a logger that mostly returns without looking at it.
#include <string.h>

extern int verbose;
void write_log(const char *, unsigned long);

__attribute__((noinline)) static void note(const char *s, unsigned long n) {
  if (verbose) write_log(s, n);
}
int handle(const char *name) {
  note(name, strlen(name));
  return name[0];
}
