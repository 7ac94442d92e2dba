// A fault that the plugin once had, and that must not come back:
// The two inline functions have equal slow parts, each in its function's comdat. LLVM merges those,
// and `push` then jumps into a comdat that the linker discards.
#include "Inputs/slow-part-merged-across-comdats.h"

[[gnu::noinline]] inline long push(List *list, long a, long b) {
  if (list->count == list->capacity)
    grow(list);
  list->items[list->count] = a * b;
  return list->count++;
}

long push_both(List *list, long a, long b) { return push(list, a, b) + push_safely(list, b, a); }

// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clangxx -O2 -Xclang -fmerge-functions %S/Inputs/slow-part-merged-across-comdats.cpp %s -o program
// RUN:   ./program | FileCheck %s --match-full-lines
// RUN: done
// CHECK: 3
