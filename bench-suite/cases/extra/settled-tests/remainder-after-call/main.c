#include <stdio.h>

unsigned next_sample(void);

unsigned count_hits(int n, unsigned hash, unsigned buckets);

static unsigned state;
unsigned next_sample(void) { return state++ & 7; }

int main(void) {
  unsigned long sum = 0;
  for (int i = 0; i < 20000; i++) {
    sum += count_hits(24, i, 11);
  }
  printf("%lu\n", sum);
  return 0;
}
