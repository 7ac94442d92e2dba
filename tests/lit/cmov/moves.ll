; Which choices are kept from becoming branches.
; RUN: %opt -passes=dde-cmov -S %s | FileCheck %s
; RUN: %opt -passes=dde-cmov -S -mtriple=aarch64-linux-gnu %s | FileCheck %s --check-prefix=OTHER
; OTHER-NOT: unpredictable

target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: @choice(
; CHECK: select i1 %c, ptr %a, ptr %b, !unpredictable
define ptr @choice(i32 %key, ptr %a, ptr %b) {
  br label %body
body:
  %c = icmp slt i32 %key, 9
  %r = select i1 %c, ptr %a, ptr %b
  ret ptr %r
}

; The capacity of a `std::string`: a branch on a pointer is predicted, and skips the load.
; CHECK-LABEL: @steady(
; CHECK-NOT: unpredictable
; CHECK: ret i64
define i64 @steady(ptr %data, ptr %buffer) {
  br label %body
body:
  %is.short = icmp eq ptr %data, %buffer, !dde.branched !{}
  %allocated = load i64, ptr %buffer
  %r = select i1 %is.short, i64 15, i64 %allocated
  ret i64 %r
}

; The source did not branch on this one, so it may be a mask of a secret.
; CHECK-LABEL: @mask(
; CHECK: select i1 %is.zero, i64 %a, i64 0, !unpredictable
define i64 @mask(i64 %secret, i64 %a) {
  %is.zero = icmp eq i64 %secret, 0
  %r = select i1 %is.zero, i64 %a, i64 0
  ret i64 %r
}

; CHECK-LABEL: @minimum(
; CHECK-NEXT: [[B:%.*]] = freeze i32 %b
; CHECK-NEXT: [[LESS:%.*]] = icmp ult i32 %a, [[B]]
; CHECK-NEXT: %r = select i1 [[LESS]], i32 %a, i32 [[B]], !unpredictable
define i32 @minimum(i32 noundef %a, i32 %b) {
  %r = call i32 @llvm.umin.i32(i32 %a, i32 %b)
  ret i32 %r
}

; CHECK-LABEL: @left_alone(
; CHECK-NOT: unpredictable
; CHECK: ret void
define void @left_alone(i1 %d, i32 %a, <4 x i32> %v, double %x) {
  br label %body
body:
  %c = icmp slt i32 %a, 9
  %hinted = select i1 %c, i32 %a, i32 1, !prof !0
  %branched = icmp slt i32 %a, 8, !dde.branched !{}
  %quotient = udiv i32 %a, 7
  %slow = select i1 %branched, i32 %quotient, i32 1
  %logic = select i1 %c, i1 %d, i1 false
  %real = select i1 %c, double %x, double 1.0
  %lanes = call <4 x i32> @llvm.smax.v4i32(<4 x i32> %v, <4 x i32> zeroinitializer)
  %constant = call i32 @llvm.umin.i32(i32 1, i32 2)
  ret void
}

; CHECK-LABEL: @small(
; CHECK-NEXT: call i32 @llvm.umin.i32
define i32 @small(i32 %a, i32 %b) optsize {
  %r = call i32 @llvm.umin.i32(i32 %a, i32 %b)
  ret i32 %r
}

declare i32 @llvm.umin.i32(i32, i32)
declare <4 x i32> @llvm.smax.v4i32(<4 x i32>, <4 x i32>)

!0 = !{!"branch_weights", i32 2000, i32 1}
