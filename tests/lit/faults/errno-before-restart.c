// A lean version must not read errno ahead of the allocation that it restarts. LLVM would give the
// original's read the same value.
// RUN: %clang -O2 %s -o program && ./program
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>

void *volatile kept;

__attribute__((noinline)) int error_of(size_t size, int wanted) {
  void *block = calloc(size, 1);
  int error = errno;
  if (wanted == 1)
    kept = block;
  free(block);
  return error;
}

int main(int count, char **arguments) {
  return error_of(SIZE_MAX - count, count) != ENOMEM;
}
