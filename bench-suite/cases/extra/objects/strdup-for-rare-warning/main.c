#include <stdio.h>
void warn(const char *name);

static unsigned long sum;
int check(const char *, int, int);
void warn(const char *name) { sum += name[0]; }

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = check("pressure of the boiler", i % 64, 62);
    sum += result;
  }
  printf("%lu\n", sum);
}
