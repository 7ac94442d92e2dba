// A fault that the plugin once had, and that must not come back:
// dde-frame takes an intrinsic that it does not know for harmless, and runs it before the frame is
// built. A collector that scans upward from that address misses the locals.
//
// LLVM: 22
struct heap { long *cells, count, capacity; };
void collect(void *stack_end, long *roots);

long allocate(struct heap *heap, long a, long b) {
  void *stack_end = __builtin_stack_address();
  if (heap->count == heap->capacity) {
    long roots[4] = {a, b, a, b};
    collect(stack_end, roots);
  }
  heap->cells[heap->count] = a * b;
  return heap->count++;
}

// RUN: clang -O1 -c %S/Inputs/stack-address-before-frame.c -o main.o
// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 %s main.o -o program
// RUN:   ./program | FileCheck %s --match-full-lines
// RUN: done
// CHECK: found
