// A fault that the plugin once had, and that must not come back:
// ddpde sinks the call of `price` below `free`, as the callee touches no memory. But the call copies
// `*order` to pass it by value, and the block is large enough to be unmapped by then. The source
// makes the call first.
#include <stdlib.h>
struct order { long items[8]; };
void show(long), charge(long);

__attribute__((noinline)) long price(struct order order, long count) { return 3 * count; }

void settle(struct order *order, long count, int mode) {
  long total = price(*order, count);
  free(order);
  if (mode == 1)
    show(total);
  else if (mode == 2)
    charge(total);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/byval-past-free.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 15
