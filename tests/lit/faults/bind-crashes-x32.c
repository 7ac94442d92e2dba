// A fault that the plugin once had, and that must not come back:
// x32 has the architecture of x86-64, but its back end cannot call through the GOT as dde-bind asks.
__SIZE_TYPE__ strlen(const char *);

__SIZE_TYPE__ size(const char *text) { return strlen(text) + 1; }

// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 -fPIE --target=x86_64-linux-gnux32 -S %s -o - | FileCheck %s
// RUN: done
// CHECK: strlen@PLT
