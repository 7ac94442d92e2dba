// A fault that the plugin once had, and that must not come back:
// ddpde leaves out the `new` where the table is not wanted, though a negative length must throw.
void fill(long *) noexcept;
void convert(long count, bool wanted) {
  long *table = new long[count];
  if (wanted)
    fill(table);
  delete[] table;
}

// RUN: %clangxx -O2 -c %s -o input.o
// RUN: clang++ -O1 %S/Inputs/new-that-must-fail.cpp input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clangxx -O2 -c %s -o input.o
// RUN: clang++ -O1 %S/Inputs/new-that-must-fail.cpp input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: refused
