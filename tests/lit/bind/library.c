// A program calls the C and C++ libraries by the GOT, and its own functions directly.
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
// LAZY-NOT: {{GOTPCREL|nonlazybind|RtLibUseGOT}}
//
// Only Rust's functions lose the GOT.
// RUN: code -O2 -fPIE -fno-plt | FileCheck %s --check-prefix=NO-PLT
// NO-PLT: call{{.*}}own@GOTPCREL

extern "C" unsigned long strlen(const char *);
extern "C" void own(void *);
namespace std {
void hook(void *);
}

// CHECK: call{{.*}}strlen@GOTPCREL
// CHECK: call{{.*}}_Znam@GOTPCREL
// CHECK: call{{.*}}memcpy@GOTPCREL
// CHECK: call{{.*}}_ZSt4hookPv@GOTPCREL
// CHECK: call{{.*}}own@PLT
char *copy(const char *text) {
  unsigned long length = strlen(text);
  char *result = new char[length];
  __builtin_memcpy(result, text, length);
  std::hook(result);
  own(result);
  return result;
}
