// A compile for LTO leaves alone what the link may vectorise: a loop, or a function that becomes
// the body of one. Sinking these loads behind `on` would keep the vectoriser from both loops.
// RUN: kinds="thin full"
// RUN: if ((%major < 20)); then kinds=thin; fi
// RUN: for kind in $kinds; do
// RUN:   %clang -O2 -flto=$kind -fPIC -DHELPER -c %s -o helper.o -Rpass-missed=dde 2>&1 \
// RUN:     | FileCheck %s --check-prefix=SPARED
// RUN:   %clang -O2 -flto=$kind -fPIC -c %s -o loops.o
// RUN:   ld.lld -shared --load-pass-plugin=%plugin helper.o loops.o -o with.so
// RUN:   llvm-objdump -d --no-show-raw-insn with.so | FileCheck %s
// RUN: done
// SPARED: left term alone: it may be vectorised in the link

// Without LTO nothing is left to wait for.
// RUN: DDE_PASSES='dde<guess>' %clang -O2 -DHELPER -c %s -o helper.o -Rpass=dde 2>&1 | FileCheck %s --check-prefix=PLAIN
// PLAIN: turned select into a branch

__attribute__((visibility("hidden"))) int term(const int *a, int on);

#ifdef HELPER
int term(const int *a, int on) {
  int t = a[0] * a[0] + (a[0] >> 2) + a[1] * 7;
  return on ? t : 0;
}
#else
// CHECK-LABEL: <in_place>:
// CHECK: paddd
int in_place(const int *a, const int *on, int n) {
  int sum = 0;
  for (int i = 0; i < n; i++) {
    int t = a[i] * a[i] + (a[i] >> 2) + a[i + 1] * 7;
    sum += on[i] ? t : 0;
  }
  return sum;
}

// CHECK-LABEL: <through_helper>:
// CHECK: paddd
int through_helper(const int *a, const int *on, int n) {
  int sum = 0;
  for (int i = 0; i < n; i++)
    sum += term(a + i, on[i]);
  return sum;
}
#endif
