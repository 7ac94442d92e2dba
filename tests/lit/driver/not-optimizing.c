// Nothing runs at -O0 or on optnone functions, and the summary says so. A run of `dde-panic` would
// fail the compile.
//
// RUN: export DDE_SUMMARY=1 DDE_PASSES=dde-panic
// RUN: check() { FileCheck %s --implicit-check-not={{.}} --check-prefix=$1; }
//
// RUN: %clang -O0 -DPLAIN -c %s 2>&1 | check O0
// RUN: %clang -O0 -DPLAIN -Xclang -disable-O0-optnone -c %s 2>&1 | check O0
// O0: dde: {{.*}}not-optimizing.c: nothing ran, because of -O0
//
// RUN: %clang -O2 -c %s 2>&1 | check ALL
// RUN: clang -O0 -DPLAIN -c -emit-llvm %s -o unoptimized.bc
// RUN: %opt -passes='dde-panic,dde-summary' -disable-output unoptimized.bc 2>&1 | check ALL
// ALL: dde: {{.*}}not-optimizing.c: nothing ran, because every function is optnone
//
// RUN: DDE_PASSES='dde-panic<only=kept>' %clang -O2 -DPLAIN -c %s 2>&1 | check SOME
// SOME: dde: {{.*}}not-optimizing.c: left 1 of 2 functions alone, because they are optnone
//
// RUN: DDE_PASSES=sink %clang -O2 -c -xc /dev/null -o empty.o 2>&1 | check NONE
// NONE: dde: /dev/null: none of the plugin's passes ran on a function

__attribute__((optnone, noinline)) int kept(int x) { return x + 1; }

#ifdef PLAIN
int plain(int x) { return x + 2; }
#endif
