// A fault that the plugin once had, and that must not come back:
// lcm drops the last store on the path that has stored 1 already, since type-based alias
// analysis says that the float store between them is elsewhere. It is the same allocated
// memory, and each store gives it a new effective type (C11 6.5p6); no read has a wrong type.
void note(void);

int reuse(int *count, const int *view, float *weight, int fresh) {
  int seen = 0;
  if (fresh) {
    *count = 1;
    seen = *view;
    *weight = seen + 1.5f;
  } else {
    note();
  }
  *count = 1;
  return seen;
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/lcm-store-tbaa.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 1 1
