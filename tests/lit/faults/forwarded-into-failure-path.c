// A fault that the plugin once had, and that must not come back:
// dde-copies passes `&state` in place of `&snapshot`. The summary of `check` covers only the paths that
// return, and those write nothing. But the other path changes `state` first and reads the snapshot then.
struct state { long step, field[7]; };
extern struct state state;
void roll_back(void);
_Noreturn void die(long step);

__attribute__((noinline)) void check(const struct state *snapshot, int failed) {
  if (failed) {
    roll_back();
    die(snapshot->step);
  }
}

void commit(int failed) {
  struct state snapshot = state;
  check(&snapshot, failed);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/forwarded-into-failure-path.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/forwarded-into-failure-path.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: failed in step 42
