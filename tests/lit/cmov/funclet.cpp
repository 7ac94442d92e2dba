// LLVM 19's back end deletes a handler from its first `asm` statement on.
// RUN: %clangxx --target=x86_64-pc-windows-msvc -O2 -S %s -o - | FileCheck %s --implicit-check-not=APP
// CHECK: {{call.*use}}
void work(), use(int);
void handles(int *p, int a, int b) {
  try {
    work();
  } catch (...) {
    use(*p & -(a < b));
  }
}
