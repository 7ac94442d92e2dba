// ThreadSanitizer reports each race, though its access is dead or redundant on the path taken. It
// reports nothing where only a speculated access would race.
//
// RUN: source %S/Inputs/compare.sh
// RUN: same_reports '-fsanitize=thread -pthread' load call store counter
#include "Inputs/bugs.h"
#include <pthread.h>
#include <sched.h>

int contested, private;
static int written;

// The relaxed flag fixes the order in time, but does not synchronise.
static void *other(void *unused) {
  contested = 1;
  __atomic_store_n(&written, 1, __ATOMIC_RELAXED);
  return unused;
}

APART void load(const int *cell, int mode) {
  int value = *cell;
  SOMETIMES(mode, value);
}

APART void call(const int *cell, int mode) {
  int value = peek(cell);
  SOMETIMES(mode, value);
}

APART void store(int *cell, int again) {
  *cell = 1;
  if (again) {
    calls++;
    *cell = 2;
  }
}

APART void counter(int *restrict count, const short *events, int n) {
  for (int i = 0; i < n; i++)
    if (events[i])
      ++*count;
}

APART void idle(const short *events, int n, int wanted, long *restrict out) {
  for (int i = 0; i < n; i++) {
    if (RARELY(events[i]))
      show(i);
    if (!RARELY(!wanted))
      out[i] = contested;
  }
}

int main(int argc, char **argv) {
  pthread_t thread;
  pthread_create(&thread, 0, other, 0);
  while (!__atomic_load_n(&written, __ATOMIC_RELAXED))
    sched_yield();
  short events[4] = {0, always, 0, always}, none[4] = {never};
  long out[4];
  load(ASKED("load") ? &contested : &private, never);
  call(ASKED("call") ? &contested : &private, never);
  store(ASKED("store") ? &contested : &private, always);
  counter(&contested, ASKED("counter") ? events : none, 4 * always);
  idle(events, 4 * always, never, out);
  pthread_join(thread, 0);
  show(calls);
}
