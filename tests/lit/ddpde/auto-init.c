// The zeroing that -ftrivial-auto-var-init adds goes to the path that uses the buffer, and the
// buffer's lifetime with it.
// RUN: DDE_PASSES=ddpde %clang -O2 -ftrivial-auto-var-init=zero -S -emit-llvm %s -o - | FileCheck %s

void format(char *, int);
void inspect(char *);

// CHECK-LABEL: @two_slow_paths(
// CHECK-NOT: call
// CHECK: {{br i1|switch}}
// CHECK: call void @llvm.lifetime.start
// CHECK: call void @llvm.memset
// CHECK: call void @format
int two_slow_paths(int code) {
  char buffer[256];
  if (__builtin_expect(code < 0, 0))
    format(buffer, code);
  else if (__builtin_expect(code > 99, 0))
    inspect(buffer);
  return code;
}

// CHECK-LABEL: @always_used(
// CHECK-NOT: br
// CHECK: call void @llvm.memset
// CHECK: call void @inspect
void always_used(int code) {
  char buffer[256];
  inspect(buffer);
  if (code)
    format(buffer, code);
}
