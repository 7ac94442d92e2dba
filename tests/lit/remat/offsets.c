// An offset from a live base is made again only where it would take a register that is not there.
// RUN: clang --target=x86_64-linux-gnu -O2 -S -emit-llvm %s -o - | %opt -passes=dde-remat -S | FileCheck %s

int step(long *, long, long, long, long, long);
void note(long *);

// CHECK-LABEL: @tight(
// CHECK:      call i32 @step
// CHECK:      [[FIELD:%.*]] = getelementptr {{.*}} i64 {{40|5}}
// CHECK-NEXT: call void @note(ptr {{.*}}[[FIELD]])
void tight(long *state, long a, long b, long c, long d, long e, long f) {
  for (int op; (op = step(state, a, b, c, d, e)) != f;)
    if (op & 1)
      note(state + 5);
}

// CHECK-LABEL: @roomy(
// CHECK: getelementptr {{.*}} i64 {{40|5}}
// CHECK: call i32 @step
void roomy(long *state) {
  for (int op; (op = step(state, 1, 2, 3, 4, 5));)
    if (op & 1)
      note(state + 5);
}
