// ASan checks even a subtraction, if it is one of pointers. This one must not move to its rare use.
// RUN: %clang -O2 -Rpass=dde-remat -c %s 2>&1 | FileCheck %s --check-prefix=PLAIN
// RUN: %clang -O2 -fsanitize=address,pointer-subtract -S -emit-llvm %s -o - | FileCheck %s
// PLAIN: computed sub
// CHECK-NOT: br i1
// CHECK: call void @__sanitizer_ptr_sub
void note(long);

void scan(const unsigned char *codes, long n, char *a, char *b) {
  long distance = a - b;
  for (long i = 0; i < n; i++) {
    if (__builtin_expect_with_probability(codes[i] == 7, 1, 0.001))
      note(distance);
    note((long)a);
    note((long)b);
  }
}
