#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define ASKED(name) (!strcmp(argv[1], name))

struct pack { long item[8]; };
volatile int sink, never, always = 1;
int calls;

APART void show(long value) { printf("%ld\n", value); }
APART __attribute__((weak, const)) int scale(int value) { return 3 * value; }
APART __attribute__((weak, pure)) int peek(const int *address) { return *address; }
APART long ignore(struct pack pack, long count) { return 3 * count; }

// Uses a value on two paths of three, so that LLVM leaves it and the plugin would sink it.
#define SOMETIMES(mode, value)                                                                     \
  do {                                                                                             \
    calls++;                                                                                       \
    if ((mode) == 1)                                                                               \
      show(value);                                                                                 \
    else if ((mode) == 2)                                                                          \
      show(-(value)), show(0);                                                                     \
  } while (0)
