#include <stdio.h>

extern int verbose;
void write_log(const char *, unsigned long);

int handle(const char *name);

int verbose;
static unsigned long logged;
void write_log(const char *s, unsigned long n) { logged += n + s[0]; }

int main(void) {
  unsigned long sum = 0;
  for (int i = 0; i < 20000; i++) {
    verbose = i % 256 == 0;
    sum += handle("a request with a long name") + logged;
  }
  printf("%lu\n", sum);
  return 0;
}
