// A function's cheap paths get no frame, and its other paths go on in a copy that it jumps to.
// RUN: %clang -O2 -S %s -o - | FileCheck %s
// RUN: %clang -O2 -S --target=aarch64-linux-gnu %s -o - | FileCheck %s --check-prefix=ARM
//
// The hardening that distributions use keeps no function whole.
// RUN: hardened() { %clang -O2 -g -fstack-protector-strong -fstack-clash-protection -fexceptions -S %s -o - "$@"; }
// RUN: hardened -fcf-protection -fno-omit-frame-pointer -march=x86-64-v4 | grep '^rejoins.slow:'
// RUN: hardened --target=aarch64-linux-gnu -mbranch-protection=standard | grep '^rejoins.slow:'
//
// RUN: for flags in -Os -pg -fno-optimize-sibling-calls -fstack-protector-all -fsanitize=address \
// RUN:     -finstrument-functions -fzero-call-used-regs=used -flto=thin --target=x86_64-windows-msvc; do
// RUN:   %clang -O2 $flags -S -emit-llvm %s -o - | FileCheck %s --check-prefix=WHOLE
// RUN: done
// WHOLE-NOT: .slow
// RUN: %clang -O2 -S -emit-llvm %s -o - | sed -n '/^define.*local_on_slow_side.slow/,/^}/p' | grep lifetime.start
#define RARELY(x) __builtin_expect(!!(x), 0)
struct list { long *items, count, capacity; };
struct wide { long a, b, c; };
void grow(struct list *);
void show(const char *);
long work(long);

// CHECK-LABEL: {{^}}rejoins:
// CHECK-NOT: push
// CHECK: j{{[a-z]+}} rejoins.slow
// CHECK-NOT: push
// CHECK: .size rejoins,
// ARM: {{^}}rejoins:
// ARM-NOT: stp x29
// ARM: b{{.*}} rejoins.slow
long rejoins(struct list *list, long a, long b, long c) {
  if (RARELY(list->count == list->capacity))
    grow(list);
  list->items[list->count] = a * b + c;
  return list->count++;
}

// The local's life starts on the fast side.
// CHECK-LABEL: {{^}}local_on_slow_side:
// CHECK-NOT: %rsp
// CHECK: j{{[a-z]+}} local_on_slow_side.slow
// CHECK-NOT: %rsp
// CHECK: .size local_on_slow_side,
long local_on_slow_side(struct list *list, long a, long b) {
  char text[64];
  if (RARELY(!list->count)) {
    text[0] = a;
    show(text);
  }
  return list->items[a] + b;
}

// CHECK-LABEL: {{^}}two_exits:
// CHECK-NOT: push
// CHECK: jmp two_exits.slow
// CHECK-NOT: push
// CHECK: .size two_exits,
long two_exits(struct list *list, long a, long b) {
  if (RARELY(a < 0))
    a = work(a);
  list->count += a;
  if (RARELY(list->count > list->capacity))
    grow(list);
  return a + b + list->count;
}

// The address of the result must come back, so the copy has the same parameters and starts again.
// CHECK-LABEL: {{^}}returns_in_memory:
// CHECK-NOT: push
// CHECK: j{{[a-z]+}} returns_in_memory.slow
struct wide returns_in_memory(struct list *list, long a, long b, long c) {
  if (RARELY(!list->items))
    grow(list);
  return (struct wide){a, b + list->count, c};
}

// CHECK-LABEL: {{^}}returns_in_memory.slow:
// CHECK-NOT: .slow:
// A restart would count twice.
struct wide counts_first(struct list *list, long a, long b, long c) {
  if (RARELY(list->count++ > 9))
    grow(list);
  return (struct wide){a, b + list->count, c};
}

long mostly_calls(struct list *list, long a, long b, long c) {
  if (!RARELY(list->count == list->capacity))
    grow(list);
  return a * b + c + list->count;
}

long looks_at_its_frame(struct list *list, long a, long b) {
  if (RARELY(list->count == list->capacity))
    show(__builtin_return_address(0));
  return a * b + list->count;
}

long has_struct_in_callers_frame(struct list *list, struct wide wide, long a, long b) {
  if (RARELY(list->count == list->capacity))
    show((char *)&wide);
  return a * b + list->count;
}

// CHECK-LABEL: {{^}}calls_within_loop:
// CHECK-NOT: .slow
// CHECK: .size calls_within_loop,
long calls_within_loop(const long *items, long count, long a, long b) {
  long sum = 0;
  for (long i = 0; i < count; i++) {
    if (__builtin_expect_with_probability(items[i] < 0, 0, 0.9999))
      show("negative");
    sum = sum * a + (items[i] ^ b);
  }
  return sum;
}

#define FOUR_TIMES(code) code code code code
// CHECK-LABEL: {{^}}large:
// CHECK-NOT: .slow
// CHECK: .size large,
long large(struct list *list, long a, long b) {
  if (RARELY(list->count == list->capacity)) {
    FOUR_TIMES(FOUR_TIMES(FOUR_TIMES(FOUR_TIMES(a = work(a + b);))))
  }
  list->items[list->count] = a * b;
  return list->count++;
}
