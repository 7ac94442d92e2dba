// The default pipeline removes a loop whose result a callee ignores.
// RUN: %clang -O2 -S -emit-llvm %s -o - | FileCheck %s
long total;
__attribute__((noinline)) void ignores(unsigned hash) { total++; }
__attribute__((noinline)) void uses(unsigned hash) { total += hash; }

#define HASHED(name, callee)               \
  void name(const char *text, int size) { \
    unsigned hash = 5381;                  \
    for (int i = 0; i < size; i++)         \
      hash = hash * 33 ^ text[i];          \
    callee(hash);                          \
  }

// CHECK-LABEL: @dead(
// CHECK-NOT: load i8
// CHECK-LABEL: @live(
// CHECK: load i8
HASHED(dead, ignores)
HASHED(live, uses)
