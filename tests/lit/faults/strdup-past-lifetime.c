// A fault that the plugin once had, and that must not come back:
// ddpde sinks `strdup` below the end of `text`'s life, so it copies a dead buffer, and the stores
// that filled it go as dead. The source calls `strdup` while `text` is alive and terminated.
#include <stdlib.h>
#include <string.h>
void show(const char *);

static char *two_digits(int n) {
  char text[3] = {'0' + n / 10, '0' + n % 10, 0};
  return strdup(text);
}

void announce(int n, int verbose) {
  char *name = two_digits(n);
  if (verbose)
    show(name);
  free(name);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/strdup-past-lifetime.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 42
