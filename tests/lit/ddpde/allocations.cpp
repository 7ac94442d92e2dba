// A new-expression sinks past the path that only deletes it.
// RUN: DDE_PASSES=ddpde %clangxx -O2 -S -emit-llvm %s -o - | FileCheck %s

extern "C" void keep(char *);

// CHECK-LABEL: @rejects(
// CHECK-NOT: call
// CHECK: br i1
// CHECK-NOT: @_ZdaPv
// CHECK: @_Znam
// CHECK-NEXT: @keep
// CHECK-NOT: @_ZdaPv
// CHECK: ret void
extern "C" void rejects(unsigned size, bool is_wanted) {
  char *block = new char[size];
  if (is_wanted)
    keep(block);
  else
    delete[] block;
}
