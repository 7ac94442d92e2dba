// It inlines what LLVM found too large, but not a callee that is larger still.
// RUN: export DDE_PASSES='dde<dde-inline>'
// RUN: clang -O2 -S -emit-llvm %s -o - | FileCheck %s --check-prefixes=CHECK,PLAIN
// RUN: %clang -O2 -S -emit-llvm %s -o - | FileCheck %s --check-prefixes=CHECK,OURS
// RUN: %clang -O2 -flto=thin -S -emit-llvm %s -o - | FileCheck %s --check-prefixes=CHECK,PLAIN
//
// Debug information changes nothing.
// RUN: code() { %clang -O2 -c "$@" %s -o - | llvm-objdump -d --no-show-raw-insn - | tail -n +3; }
// RUN: diff <(code) <(code -g)

#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_6(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3) MIX(n + 4) MIX(n + 5)
#define MIX_24 MIX_6(1) MIX_6(7) MIX_6(13) MIX_6(19)

unsigned middling(unsigned x, const unsigned *table) {
  MIX_24
  return x;
}

unsigned large(unsigned x, const unsigned *table) {
  MIX_24 MIX_24
  return x;
}

// CHECK-LABEL: @hash(
// PLAIN: call {{.*}}@middling
// OURS-NOT: call {{.*}}@middling
// CHECK: call {{.*}}@large
unsigned hash(const unsigned *words, const unsigned *table) {
  unsigned sum = 0;
  for (; *words; words++)
    sum = large(middling(sum + *words, table), table);
  return sum;
}
