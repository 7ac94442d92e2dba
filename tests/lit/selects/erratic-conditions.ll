; A condition that may be a coin toss gets a new branch only for a much costlier chain.
; RUN: %opt -passes='dde-selects<new-branches>' -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare i32 @costly(i32) memory(none) nounwind willreturn
declare void @found()

; CHECK-LABEL: @sentinel(
; CHECK: %r = phi
define i32 @sentinel(i32 %a, i32 %b) {
entry:
  br label %body
body:
  %c = icmp eq i32 %a, -1
  %v = sdiv i32 %a, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @order(
; CHECK: %r = select
define i32 @order(i32 %a, i32 %b) {
entry:
  br label %body
body:
  %c = icmp ult i32 %a, %b
  %v = sdiv i32 %a, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @bit(
; CHECK: %r = select
define i32 @bit(i32 %a, i32 %b) {
entry:
  br label %body
body:
  %bit = and i32 %a, 4
  %c = icmp eq i32 %bit, 0
  %v = sdiv i32 %a, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @remainder(
; CHECK: %r = select
define i32 @remainder(i32 %a, i32 %b) {
entry:
  br label %body
body:
  %rest = urem i32 %a, 3
  %c = icmp eq i32 %rest, 0
  %v = sdiv i32 %a, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @part_of_condition(
; CHECK: %r = select
define i32 @part_of_condition(i32 %a, i32 %b) {
entry:
  br label %body
body:
  %less = icmp ult i32 %a, %b
  %set = icmp ne i32 %a, 0
  %c = xor i1 %less, %set
  %v = sdiv i32 %a, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @order_before_call(
; CHECK: %r = phi
define i32 @order_before_call(i32 %a, i32 %b) {
entry:
  br label %body
body:
  %c = icmp ult i32 %a, %b
  %v = call i32 @costly(i32 %b)
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @order_once_a_call(
; CHECK: %r = phi
define i32 @order_once_a_call(i32 %a, i32 %b) {
entry:
  %c = icmp ult i32 %a, %b
  br label %body
body:
  %v = sdiv i32 %a, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; Each half may be erratic although the whole is rare.
; CHECK-LABEL: @rare_together(
; CHECK: br i1 %both
define void @rare_together(i32 %a, i32 %b) {
entry:
  br label %body
body:
  %first = icmp ugt i32 %a, %b
  %gap = sub i32 %a, %b
  %second = icmp ult i32 %gap, 16
  %both = and i1 %first, %second
  br i1 %both, label %yes, label %no
yes:
  call void @found()
  br label %no
no:
  ret void
}

; The steady half is tested first, wherever it stands.
; CHECK-LABEL: @steady_half_first(
; CHECK: freeze i1 %second
; CHECK: br i1 %first
define void @steady_half_first(i32 %a, i32 %b) {
entry:
  br label %body
body:
  %first = icmp slt i32 %a, 0
  %second = icmp eq i32 %b, 5
  %both = and i1 %first, %second
  br i1 %both, label %yes, label %no
yes:
  call void @found()
  br label %no
no:
  ret void
}

; The back end would branch on the first half too.
; CHECK-LABEL: @split_anyway(
; CHECK: freeze i1 %first
; CHECK: udiv
define void @split_anyway(i32 %a, i32 %b) {
entry:
  br label %body
body:
  %first = icmp ugt i32 %a, %b
  %q = udiv i32 %a, 1000
  %second = icmp ult i32 %q, %b
  %both = and i1 %first, %second
  br i1 %both, label %yes, label %no
yes:
  call void @found()
  br label %no
no:
  ret void
}
