; Matching computations sink together through the phi that joins them.
; RUN: %opt -passes='ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=ddpde -verify-each -S %s | FileCheck %s

declare void @unknown()
declare i32 @pure(i32) memory(none) nounwind willreturn
declare i32 @other(i32) memory(none) nounwind willreturn

; The copy keeps only the flags that both had.
; CHECK-LABEL: @flags(
; CHECK-NOT: sdiv
; CHECK: use:
; CHECK-NEXT: sdiv i32 %a, %b
define i32 @flags(i1 %c, i1 %d, i32 %a, i32 %b) {
entry:
  br i1 %c, label %left, label %right
left:
  %l = sdiv exact i32 %a, %b
  br label %join
right:
  %r = sdiv i32 %a, %b
  br label %join
join:
  %v = phi i32 [ %l, %left ], [ %r, %right ]
  br i1 %d, label %use, label %skip
use:
  ret i32 %v
skip:
  ret i32 zeroinitializer
}

; CHECK-LABEL: @other_flags(
; CHECK-NOT: sdiv
; CHECK: use:
; CHECK-NEXT: sdiv i32 %a, %b
define i32 @other_flags(i1 %c, i1 %d, i32 %a, i32 %b) {
entry:
  br i1 %c, label %left, label %right
left:
  %l = sdiv i32 %a, %b
  br label %join
right:
  %r = sdiv exact i32 %a, %b
  br label %join
join:
  %v = phi i32 [ %l, %left ], [ %r, %right ]
  br i1 %d, label %use, label %skip
use:
  ret i32 %v
skip:
  ret i32 zeroinitializer
}

; A phi carries the operand in which they differ.
; CHECK-LABEL: @one_operand_differs(
; CHECK-NOT: fdiv
; CHECK: [[X:%.*]] = phi float
; CHECK: use:
; CHECK-NEXT: fdiv float [[X]], %b
define float @one_operand_differs(i1 %c, i1 %d, float %a, float %b, float %e) {
entry:
  br i1 %c, label %left, label %right
left:
  %l = fdiv float %a, %b
  br label %join
right:
  %r = fdiv float %e, %b
  br label %join
join:
  %v = phi float [ %l, %left ], [ %r, %right ]
  br i1 %d, label %use, label %skip
use:
  ret float %v
skip:
  ret float zeroinitializer
}

; CHECK-LABEL: @metadata(
; CHECK: use:
; CHECK-NEXT: load i32, ptr %p, align 2{{$}}
define i32 @metadata(i1 %c, i1 %d, ptr %p) {
entry:
  br i1 %c, label %left, label %right
left:
  %l = load i32, ptr %p, align 4, !range !0
  br label %join
right:
  %r = load i32, ptr %p, align 2
  br label %join
join:
  %v = phi i32 [ %l, %left ], [ %r, %right ]
  br i1 %d, label %use, label %skip
use:
  ret i32 %v
skip:
  ret i32 zeroinitializer
}

; CHECK-LABEL: @clobbered_below_the_phi(
; CHECK: load i32
; CHECK: call void @unknown
; CHECK-NOT: load
; CHECK: ret i32
define i32 @clobbered_below_the_phi(i1 %c, i1 %d, ptr %p, ptr %q) {
entry:
  br i1 %c, label %left, label %right
left:
  %l = load i32, ptr %p
  br label %join
right:
  %r = load i32, ptr %q
  br label %join
join:
  %v = phi i32 [ %l, %left ], [ %r, %right ]
  call void @unknown()
  br i1 %d, label %use, label %skip
use:
  ret i32 %v
skip:
  ret i32 zeroinitializer
}

; CHECK-LABEL: @element_types_differ(
; CHECK: left:
; CHECK-NEXT: getelementptr i32
; CHECK: right:
; CHECK-NEXT: getelementptr i64
define ptr @element_types_differ(i1 %c, i1 %d, ptr %p, i64 %i) {
entry:
  br i1 %c, label %left, label %right
left:
  %l = getelementptr i32, ptr %p, i64 %i
  br label %join
right:
  %r = getelementptr i64, ptr %p, i64 %i
  br label %join
join:
  %v = phi ptr [ %l, %left ], [ %r, %right ]
  br i1 %d, label %use, label %skip
use:
  ret ptr %v
skip:
  ret ptr zeroinitializer
}

; CHECK-LABEL: @callees_differ(
; CHECK: left:
; CHECK-NEXT: call i32 @pure
; CHECK: right:
; CHECK-NEXT: call i32 @other
define i32 @callees_differ(i1 %c, i1 %d, i32 %a) {
entry:
  br i1 %c, label %left, label %right
left:
  %l = call i32 @pure(i32 %a)
  br label %join
right:
  %r = call i32 @other(i32 %a)
  br label %join
join:
  %v = phi i32 [ %l, %left ], [ %r, %right ]
  br i1 %d, label %use, label %skip
use:
  ret i32 %v
skip:
  ret i32 zeroinitializer
}

; Both values are live in the join, so they are not one variable.
; CHECK-LABEL: @members_overlap(
; CHECK-DAG: [[L:%.*]] = mul i32 %a, %b
; CHECK-DAG: mul i32 %e, %b
; CHECK: [[V:%.*]] = phi i32
; CHECK-NOT: mul i32 %e
; CHECK: ret i32
define i32 @members_overlap(i1 %c, i1 %d, i32 %a, i32 %b, i32 %e) {
entry:
  %l = mul i32 %a, %b
  br i1 %c, label %right, label %join
right:
  %r = mul i32 %e, %b
  br label %join
join:
  %v = phi i32 [ %l, %entry ], [ %r, %right ]
  br i1 %d, label %use, label %skip
use:
  %sum = sub i32 %v, %l
  ret i32 %sum
skip:
  ret i32 0
}

; Only the last occurrence moves. The phi of the other two must be built anew, not lost.
; CHECK-LABEL: @some_members_stay(
; CHECK-NOT: poison
; CHECK: ret i32 0
declare void @out(i32)
define i32 @some_members_stay(i1 %c, i1 %d, i1 %e, i32 %a, i32 %b) {
entry:
  br i1 %c, label %pair, label %single
pair:
  br i1 %d, label %left, label %right
left:
  %l = sdiv i32 %a, %b
  call void @out(i32 %l)
  br label %inner
right:
  %r = sdiv i32 %a, %b
  br label %inner
inner:
  %both = phi i32 [ %l, %left ], [ %r, %right ]
  br label %outer
single:
  %s = sdiv i32 %a, %b
  br i1 %e, label %through, label %skip
through:
  br label %outer
outer:
  %v = phi i32 [ %both, %inner ], [ %s, %through ]
  ret i32 %v
skip:
  ret i32 0
}

!0 = !{i32 0, i32 10}
