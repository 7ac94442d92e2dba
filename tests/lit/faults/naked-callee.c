// A fault that the plugin once had, and that must not come back:
// ddpde sinks the load of `*counter` below `bump`. Clang ends a naked function with `unreachable`, so
// its summary says that no path returns, and that a read may pass the call. The assembly does return.
void show(int);

__attribute__((naked)) void bump(int *counter) { __asm__("incl (%rdi)\n\tret"); }

void take_ticket(int *counter, int verbose) {
  int ticket = *counter;
  bump(counter);
  if (verbose)
    show(ticket);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/naked-callee.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/naked-callee.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 1
