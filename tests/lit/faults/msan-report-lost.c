// A fault that the plugin once had, and that must not come back:
// With -fsanitize=memory, ddpde sinks the call of `scale` into the branch, so on the other path the
// sanitizer never sees its uninitialised argument. The program has that bug on purpose: plain -O2
// reports it, and the plugin should hide no report.
__attribute__((const)) int scale(int);
void show(int);

void measure(const int *reading, int mode) {
  int scaled = scale(*reading);
  if (mode == 1)
    show(scaled);
  else if (mode == 2)
    show(-scaled), show(0);
}

// RUN: clang -O0 -fsanitize=memory -c %S/Inputs/msan-report-lost.c -o main.o
// RUN: clang -O2 -fsanitize=memory %s main.o -o plain
// RUN: %clang -O2 -fsanitize=memory %s main.o -o with
// RUN: MSAN_OPTIONS=symbolize=0 not ./plain 2>&1 | FileCheck %s
// RUN: MSAN_OPTIONS=symbolize=0 not ./with 2>&1 | FileCheck %s
// CHECK: use-of-uninitialized-value
