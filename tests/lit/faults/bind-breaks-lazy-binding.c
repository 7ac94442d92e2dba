// A fault that the plugin once had, and that must not come back:
// This library is built with -fPIE, and loads without libm as long as nobody calls `wave`. dde-bind
// takes it for an executable and binds `cos` early, so dlopen fails.
double cos(double);

int version(void) { return 3; }
double wave(double x) { return cos(x) + 1; }

// RUN: clang -O1 %S/Inputs/bind-breaks-lazy-binding.c -o program
// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 -fPIE -shared %s -o library.so
// RUN:   test "$(./program ./library.so)" = 3
// RUN: done
