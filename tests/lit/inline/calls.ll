; Which calls are worth inlining.
; RUN: %opt -passes=dde-inline -verify-each -S %s | FileCheck %s
; RUN: %opt -passes='cgscc(function(dde-inline))' -S %s | FileCheck %s --check-prefix=NONE
; RUN: %opt -passes='dde-inline<limit=0>' -S %s | FileCheck %s --check-prefix=NONE
; RUN: %opt -passes=dde-inline -mtriple=x86_64-unknown-haiku -S %s | FileCheck %s --check-prefix=NONE
; NONE-LABEL: @each_round(
; NONE: loop:
; NONE: call i32 @step
; NONE-LABEL: @rare_round(

target triple = "x86_64-unknown-linux-gnu"

declare i1 @more()
declare i1 @thrower()
declare i32 @personality(...)

define dso_local i32 @step(i32 %x) {
  %square = mul i32 %x, %x
  ret i32 %square
}

; CHECK-LABEL: @each_round(
; CHECK: call i32 @step(i32 3)
; CHECK: loop:
; CHECK-NOT: call i32 @step
; CHECK: mul i32 %x, %x
define i32 @each_round() {
entry:
  %first = call i32 @step(i32 3)
  br label %loop
loop:
  %x = phi i32 [ %first, %entry ], [ %next, %loop ]
  %next = call i32 @step(i32 %x)
  %again = call i1 @more()
  br i1 %again, label %loop, label %exit
exit:
  ret i32 %next
}

; CHECK-LABEL: @rare_round(
; CHECK: call i32 @step
define void @rare_round(i32 %x) {
entry:
  br label %loop
loop:
  %is.rare = call i1 @more()
  br i1 %is.rare, label %rare, label %loop, !prof !0
rare:
  call i32 @step(i32 %x)
  br label %loop
}

; CHECK-LABEL: @cold_call(
; CHECK: call i32 @step
define void @cold_call(i32 %x) {
  br label %loop
loop:
  call i32 @step(i32 %x) cold
  br label %loop
}

; CHECK-LABEL: @small(
; CHECK: call i32 @step
define void @small(i32 %x) optsize {
  br label %loop
loop:
  call i32 @step(i32 %x)
  br label %loop
}

; CHECK-LABEL: @profiled(
; CHECK: call i32 @step
define void @profiled(i32 %x) !prof !1 {
  br label %loop
loop:
  call i32 @step(i32 %x)
  br label %loop
}

define dso_local i1 @may_throw() {
  %result = call i1 @thrower()
  ret i1 %result
}

; The callee's calls unwind to the caller's pad.
; CHECK-LABEL: @guarded(
; CHECK: invoke i1 @thrower()
; CHECK-NEXT: unwind label %pad
define i32 @guarded() personality ptr @personality {
entry:
  br label %loop
loop:
  %round = phi i32 [ 0, %entry ], [ %next, %latch ]
  invoke i1 @may_throw() to label %latch unwind label %pad
latch:
  %next = add i32 %round, 1
  br label %loop
pad:
  %last = phi i32 [ %round, %loop ]
  landingpad { ptr, i32 } catch ptr null
  ret i32 %last
}

!0 = !{!"branch_weights", i32 1, i32 50}
!1 = !{!"function_entry_count", i64 100}
