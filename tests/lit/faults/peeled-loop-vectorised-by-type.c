// Each round reads an element, and the next gives it another type. The vectoriser goes by type tags.
// RUN: DDE_PASSES='dde<dde-nest>' %clang -O2 -Rpass=dde-nest %s -o program 2>&1 | grep 'peeled off'
// RUN: ./program
#include <stdlib.h>

__attribute__((weak)) long convert(void *block, long n, long total, long parts) {
  long *after = block, sum = 0;
  long long *before = block;
  for (long i = 0; i < n; i++) {
    after[i] = parts ? i + total / parts : i;
    sum += before[i + 1];
  }
  return sum;
}

int main(void) {
  long long *block = malloc(101 * sizeof *block);
  for (int i = 0; i < 101; i++)
    block[i] = 2;
  return convert(block, 100, 100, 7) != 200;
}
