// A fault that the plugin once had, and that must not come back:
// The handler's jump passes its seventh argument in the slot of its own. The slow part that dde-frame
// makes has no such slot, so the jump becomes a call, and the stack overflows.
struct vm;
typedef long handler(struct vm *, long, long, long, long, long, long);
struct vm { long budget, limit; handler *next; };
void tick(struct vm *);

long step(struct vm *vm, long a, long b, long c, long d, long e, long f) {
  if (vm->budget != vm->limit)
    return vm->budget + a;
  tick(vm);
  return vm->next(vm, a + 1, b, c, d, e, f);
}

// RUN: clang -O1 -c %S/Inputs/slow-part-loses-tail-call.c -o main.o
// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 %s main.o -o program
// RUN:   ./program | FileCheck %s --match-full-lines
// RUN: done
// CHECK: 1000000
