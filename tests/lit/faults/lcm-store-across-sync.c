// A fault that the plugin once had, and that must not come back:
// lcm drops the last store after `hand_over`, which names only `turn`. But that call releases
// and acquires, and another thread writes `owner` in between. The two never race: each of
// their accesses is ordered by `turn`.
#include <stdatomic.h>
atomic_int turn;
int owner;
void note(void);

__attribute__((noinline)) void hand_over(atomic_int *flag) {
  atomic_store_explicit(flag, 1, memory_order_release);
  while (atomic_load_explicit(flag, memory_order_acquire) != 2) {}
}

void claim(int shared, int again) {
  if (shared) {
    owner = 1;
    hand_over(&turn);
    if (!again)
      return;
  } else {
    note();
  }
  owner = 1;
}

// RUN: %clang -O2 -pthread -c %s -o input.o
// RUN: clang -O1 -pthread %S/Inputs/lcm-store-across-sync.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 1
