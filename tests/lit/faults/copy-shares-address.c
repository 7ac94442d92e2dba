// A fault that the plugin once had, and that must not come back:
// dde-copies passes `reading` in place of `&copy`, as `equal` only reads and keeps no pointer. But it
// compares the two addresses, and in the source they are of different objects. A NaN differs from its copy.
struct reading { double value, low, high; };

__attribute__((noinline)) int equal(const struct reading *a, const struct reading *b) {
  return a == b || (a->value == b->value && a->low == b->low && a->high == b->high);
}

int is_valid(const struct reading *reading) {
  struct reading copy = *reading;
  return equal(&copy, reading);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/copy-shares-address.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/copy-shares-address.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 0
