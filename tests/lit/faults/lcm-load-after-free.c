// A fault that the plugin once had, and that must not come back:
// lcm loads *limit again right after `refresh`, which may have unmapped it: `[static 1]` says
// only that it exists on entry. The source reads it only while `refresh` has not given it up.
int refresh(const long *limit);

void drain(const long limit[static 1], const char *events, long n, long *restrict out) {
  int open = 1;
  for (long i = 0; i < n; i++) {
    if (__builtin_expect(events[i] == '!', 0))
      open = refresh(limit);
    if (__builtin_expect(open, 1))
      out[i] = *limit;
  }
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/lcm-load-after-free.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 5 5 0 0
