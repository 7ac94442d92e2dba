// The linker would read `push@@V1.slow.part` as a second `push`, of an unknown version.
// RUN: %clang --target=x86_64-linux-gnu -O2 -S -Rpass-missed=dde-frame %s -o out.s 2>&1 | FileCheck %s
// CHECK: it has a version in its name
void note(long, long);
long push(long *p, long a, long b) __asm__("push@@V1");
long push(long *p, long a, long b) {
  if (__builtin_expect(!p[0], 0))
    note(a, b);
  p[1] = a * b;
  return p[2];
}
