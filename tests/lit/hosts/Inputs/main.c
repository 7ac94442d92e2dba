#include "kernel.h"
#include <stdio.h>

static volatile unsigned inserted, erased;

__attribute__((noinline)) unsigned on_insert(unsigned hash) { return inserted += hash; }
__attribute__((noinline)) unsigned on_erase(unsigned key, unsigned hash) { return erased ^= key + hash; }

int main(void) {
  unsigned sum = 0;
  for (unsigned i = 0; i < 100000; i++)
    sum = sum * 31 + dispatch(i % 64, sum ^ i);
  printf("%u\n", sum);
  return 0;
}
