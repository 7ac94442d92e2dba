; Extensions go to where they are free.
; RUN: %opt -passes='lcm<late>' -S %s | FileCheck %s
; RUN: %opt -passes='lcm<late;no-widen>' -S %s | FileCheck %s --check-prefix=OFF
; OFF-NOT: phi i64
target triple = "x86_64-unknown-linux-gnu"
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

declare void @use(i32) nounwind willreturn nosync memory(argmem: readwrite)
declare void @clobber()
declare void @may_not_return() nounwind memory(none)

; CHECK-LABEL: @signed(
; CHECK: sext i32 %loaded to i64
; CHECK: [[WIDE:%.*]] = phi i64 {{.*}} [ -1, %rare ]
; CHECK-NEXT: [[LOW:%.*]] = trunc i64 [[WIDE]] to i32
; CHECK-NEXT: store i32 [[LOW]]
; CHECK-NEXT: ret i64 [[WIDE]]
define i64 @signed(i1 %c, ptr %p, ptr %q) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %loaded = load i32, ptr %p
  br label %join
rare:
  br label %join
join:
  %narrow = phi i32 [ %loaded, %common ], [ -1, %rare ]
  store i32 %narrow, ptr %q
  %wide = sext i32 %narrow to i64
  ret i64 %wide
}

; CHECK-LABEL: @unsigned(
; CHECK: zext i32 %loaded to i64
; CHECK: phi i64 {{.*}} [ 4294967295, %rare ]
define i64 @unsigned(i1 %c, ptr %p, ptr %q) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %loaded = load i32, ptr %p
  br label %join
rare:
  br label %join
join:
  %narrow = phi i32 [ %loaded, %common ], [ -1, %rare ]
  store i32 %narrow, ptr %q
  %wide = zext i32 %narrow to i64
  ret i64 %wide
}

; CHECK-LABEL: @both_signs(
; CHECK: phi i64 {{.*}} [ -1, %rare ]
; CHECK: zext i32
define i64 @both_signs(i1 %c, ptr %p, ptr %q) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %loaded = load i32, ptr %p
  br label %join
rare:
  br label %join
join:
  %narrow = phi i32 [ %loaded, %common ], [ -1, %rare ]
  store i32 %narrow, ptr %q
  %wide = sext i32 %narrow to i64
  %other = zext i32 %narrow to i64
  %sum = add i64 %wide, %other
  ret i64 %sum
}

; CHECK-LABEL: @nowhere_free(
; CHECK: join:
; CHECK-NEXT: phi i32
; CHECK: sext
define i64 @nowhere_free(i1 %c, i32 %x, ptr %q) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %loaded = mul i32 %x, %x
  br label %join
rare:
  br label %join
join:
  %narrow = phi i32 [ %loaded, %common ], [ -1, %rare ]
  store i32 %narrow, ptr %q
  %wide = sext i32 %narrow to i64
  ret i64 %wide
}

; CHECK-LABEL: @wider_than_a_register(
; CHECK: join:
; CHECK-NEXT: phi i32
define i128 @wider_than_a_register(i1 %c, ptr %p, ptr %q) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %loaded = load i32, ptr %p
  br label %join
rare:
  br label %join
join:
  %narrow = phi i32 [ %loaded, %common ], [ -1, %rare ]
  store i32 %narrow, ptr %q
  %wide = sext i32 %narrow to i128
  ret i128 %wide
}

; CHECK-LABEL: @counter(
; CHECK: %n = phi i64
; CHECK-NOT: sext
; CHECK: add i64 %n, 1
define void @counter(ptr %out) {
entry:
  br label %loop
loop:
  %n = phi i32 [ 0, %entry ], [ %next, %loop ]
  %index = sext i32 %n to i64
  %at = getelementptr i8, ptr %out, i64 %index
  %byte = load i8, ptr %at
  %next = add nsw i32 %n, 1
  %done = icmp eq i8 %byte, 0
  br i1 %done, label %exit, label %loop
exit:
  ret void
}

; CHECK-LABEL: @counter_that_may_wrap(
; CHECK: %n = phi i32
; CHECK: sext
define void @counter_that_may_wrap(ptr %out) {
entry:
  br label %loop
loop:
  %n = phi i32 [ 0, %entry ], [ %next, %loop ]
  %index = sext i32 %n to i64
  %at = getelementptr i8, ptr %out, i64 %index
  %byte = load i8, ptr %at
  %next = add nuw i32 %n, 1
  %done = icmp eq i8 %byte, 0
  br i1 %done, label %exit, label %loop
exit:
  ret void
}

!0 = !{!"branch_weights", i32 100, i32 1}
