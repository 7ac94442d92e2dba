// A fault that the plugin once had, and that must not come back:
// A shared library exports a default hook, and -O2 calls it through the PLT, so that a program may replace
// it. lcm reuses `limit` across the call, by a summary of the default's body.
struct counter { int count, limit; };

__attribute__((noinline)) void on_event(struct counter *counter) { counter->count++; }

int limit_change(struct counter *counter, int period) {
  int before = counter->limit % period;
  on_event(counter);
  return counter->limit % period - before;
}

// RUN: %clang -O2 -fPIC -shared %s -o libinput.so
// RUN: clang -O1 %S/Inputs/summary-ignores-interposition.c ./libinput.so -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -fPIC -shared %s -o libinput.so
// RUN: clang -O1 %S/Inputs/summary-ignores-interposition.c ./libinput.so -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 3
