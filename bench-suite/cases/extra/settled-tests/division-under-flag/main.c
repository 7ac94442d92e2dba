#include <stdio.h>

void emit(long);

void spread(const long *v, int n, long total, long parts);

static long seen;
void emit(long x) { seen += x; }

int main(void) {
  unsigned long sum = 0;
  long v[16] = {4, 5, 6};
  for (int i = 0; i < 20000; i++) {
    spread(v, 16, i, 7);
    sum += seen;
  }
  printf("%lu\n", sum);
  return 0;
}
