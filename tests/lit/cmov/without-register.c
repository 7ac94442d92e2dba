// A type that the processor lacks is left alone. Its select would branch, and so would a library's conversion.
// RUN: code() { clang --target=x86_64-linux-gnu -O2 -fpass-plugin=%plugin -S %s -o - "$@"; }
// RUN: code | FileCheck %s
// RUN: code -Xclang -target-feature -Xclang +soft-float | FileCheck %s

typedef unsigned __int128 wide;
void report(void);

// CHECK-LABEL: least:
// CHECK-NOT: {{j[ab]}}
wide least(wide *keys, long n, wide bound) {
  wide state = 1;
#pragma nounroll
  for (long i = 0; i < n; i++) {
    if (__builtin_expect(i == 77777, 0)) report();
    wide key = keys[i] ^ state, mask = -(wide)(key < bound);
    state = ((key & mask) | (bound & ~mask)) * bound;
  }
  return state;
}

// CHECK-LABEL: to_half:
// CHECK-NOT: {{__trunc|__float}}
_Float16 to_half(int a, int b) { return a < b; }
double to_double(int a, int b) { return a < b; }
