// A bug in the plugin ends clang and lld with one line, however many threads meet it.
//
// RUN: export DDE_PASSES=dde-panic
// RUN: not %clang -O2 -DNAME=victim -c %s 2>&1 | FileCheck %s --implicit-check-not={{.}}
// RUN: test -z "$(ls)"
// RUN: for n in 1 2 3 4 5 6 7 8; do clang -O2 -flto=thin -DNAME=victim$n -c %s -o $n.o; done
// RUN: not ld.lld -shared --thinlto-jobs=8 --load-pass-plugin=%plugin *.o -o linked 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not={{.}}
// RUN: test -z "$(ls | grep linked)"
//
// CHECK: dde: error: pass dde-panic failed on function victim{{.*}}; to switch the pass off, {{.+}}

int NAME(void) { return 42; }
