// A fault that the plugin once had, and that must not come back:
// ddpde sinks `new` into the branch, and on the other path calls `operator delete` with null. A
// replaced operator counts one release too many. An allocation may be left out, but then its
// delete-expression must call no deallocation function ([expr.delete]).
void fetch(int *) noexcept;

void visit(bool wanted) {
  int *cell = new int;
  if (wanted)
    fetch(cell);
  delete cell;
}

// RUN: %clangxx -O2 -c %s -o input.o
// RUN: clang++ -O1 %S/Inputs/delete-without-new.cpp input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 0
