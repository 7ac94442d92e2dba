// A fault that the plugin once had, and that must not come back:
// dde-copies lets `sum` read the union in place of the copy, though `*word` has changed it since. It takes
// the field types of the copy (`!tbaa.struct`) for the types of its source. But C allows a read of any
// member through the union, and `*word` is an `int` of the member that was last written.
struct bits { int x, y, z, u, v, w; };
struct vector { float x, y, z, u, v, w; };
union both { struct bits bits; struct vector vector; };

__attribute__((noinline)) float sum(const struct vector *vector) { return vector->x + vector->y; }

float sum_then_double(union both *both, int *word) {
  struct vector before = both->vector;
  *word += 1 << 23;
  return sum(&before);
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/struct-copy-from-union.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/struct-copy-from-union.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 1
