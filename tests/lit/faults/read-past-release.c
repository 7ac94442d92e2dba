// A fault that the plugin once had, and that must not come back:
// ddpde sinks the load of `message` below `hand_over`, which names only `turn`. But that call
// releases the slot, and the other thread then refills it. The two never race: the load comes
// before the release, and the other thread's store after its acquire.
#include <stdatomic.h>
atomic_int turn;
int message;
void show(int);

__attribute__((noinline)) void hand_over(atomic_int *flag) {
  atomic_store_explicit(flag, 1, memory_order_release);
  while (atomic_load_explicit(flag, memory_order_relaxed) != 2) {}
}

void receive(int verbose) {
  int got = message;
  hand_over(&turn);
  if (verbose)
    show(got);
}

// RUN: %clang -O2 -pthread -c %s -o input.o
// RUN: clang -O1 -pthread %S/Inputs/read-past-release.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 1
