// A program calls libc by the GOT. Any other library may be missing until its first call.
// RUN: code() { %clangxx --target=x86_64-linux-gnu -xc++ -S %s -o - "$@"; }
// RUN: code -O2 -fPIE | FileCheck %s
//
// A shared library, a kernel and a build for size keep their calls, and so does another target.
// RUN: code -O2 -fPIC | FileCheck %s --check-prefix=LAZY
// RUN: code -O2 -fno-pic | FileCheck %s --check-prefix=LAZY
// RUN: code -O2 -fPIE -ffreestanding | FileCheck %s --check-prefix=LAZY
// RUN: code -Os -fPIE | FileCheck %s --check-prefix=LAZY
// RUN: code -O2 -fPIE -emit-llvm -flto=thin | FileCheck %s --check-prefix=LAZY
// RUN: code -O2 -fPIE -emit-llvm --target=aarch64-linux-gnu | FileCheck %s --check-prefix=LAZY
// RUN: code -O2 -fPIE -mretpoline | FileCheck %s --check-prefix=LAZY
// RUN: code -O2 -fPIE -mcmodel=large -emit-llvm | FileCheck %s --check-prefix=LAZY
// LAZY-NOT: {{GOTPCREL|nonlazybind|RtLibUseGOT}}
//
// Only Rust's functions lose the GOT.
// RUN: code -O2 -fPIE -fno-plt | FileCheck %s --check-prefix=NO-PLT
// NO-PLT: call{{.*}}own@GOTPCREL
//
// The switch that binds `memcpy` would bind the back end's calls of libm too.
// RUN: for math in '__builtin_floor(x)' '__builtin_fmod(x,3)'; do
// RUN:   code -O2 -fPIE -fno-math-errno -DMATH="$math" | FileCheck %s --check-prefix=MATH
// RUN: done
// MATH: memcpy@PLT
// MATH: {{floor|fmod}}@PLT

extern "C" unsigned long strlen(const char *);
extern "C" void own(void *);
namespace std {
void hook(void *);
}

// CHECK: call{{.*}}strlen@GOTPCREL
// CHECK: call{{.*}}_Znam@PLT
// CHECK: call{{.*}}memcpy@GOTPCREL
// CHECK: call{{.*}}_ZSt4hookPv@PLT
// CHECK: call{{.*}}own@PLT
char *copy(const char *text) {
  unsigned long length = strlen(text);
  char *result = new char[length];
  __builtin_memcpy(result, text, length);
  std::hook(result);
  own(result);
  return result;
}

#ifdef MATH
double math(double x) { return MATH; }
#endif
