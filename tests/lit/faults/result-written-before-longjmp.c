// A fault that the plugin once had, and that must not come back:
// dde-copies builds `settings` in the result of `parse`, as nobody reads a result on unwinding. But
// `next_value` leaves by `longjmp`, and LLVM has passed `current` itself as the result. The source never
// assigns to `current` after the `setjmp`, so it must keep its value (C11 7.13.2.1p3).
#include <setjmp.h>
struct settings { int value[16]; };
struct parsed { int count; struct settings settings; };
extern jmp_buf on_error;
int next_value(void);
void show(int);

__attribute__((noinline)) struct parsed parse(int count) {
  struct settings settings;
  for (int i = 0; i < count; i++)
    settings.value[i] = next_value();
  return (struct parsed){count, settings};
}

void reload(int count, int wanted) {
  struct parsed current = parse(count);
  if (!setjmp(on_error))
    current = parse(count);
  show(current.settings.value[wanted]);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/result-written-before-longjmp.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/result-written-before-longjmp.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 1
