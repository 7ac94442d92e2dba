; The moves of one round are planned together, and each may take away another's landmark.
; RUN: %opt -passes='pde<rounds=1>' -verify-each -S %s | FileCheck %s

; The first stops where the second stood.
; CHECK-LABEL: @blocker_leaves(
; CHECK: second:
; CHECK-NEXT: %x = mul
; CHECK: use:
; CHECK-NEXT: %y = add
define i32 @blocker_leaves(i1 %c, i1 %d, i32 %a) {
entry:
  %x = mul i32 %a, %a
  br i1 %c, label %second, label %skip
second:
  %y = add i32 %x, 1
  br i1 %d, label %use, label %skip
use:
  ret i32 %y
skip:
  ret i32 0
}

; CHECK-LABEL: @one_edge_for_two(
; CHECK: test.join:
; CHECK-DAG: mul
; CHECK-DAG: add
; CHECK: br label %join
define i32 @one_edge_for_two(i1 %c, i1 %d, i32 %a) {
entry:
  %x = mul i32 %a, %a
  %y = add i32 %a, 1
  br i1 %c, label %join, label %test
test:
  br i1 %d, label %join, label %skip
skip:
  ret i32 0
join:
  %first = phi i32 [ %a, %entry ], [ %x, %test ]
  %second = phi i32 [ %a, %entry ], [ %y, %test ]
  %result = sub i32 %first, %second
  ret i32 %result
}
