; Constants of every type, undef and poison, and branches that they decide.
; RUN: %S/../Inputs/readable %s | %opt -passes=dde-combine -S | FileCheck %s

@table = constant [2 x i32] [i32 1, i32 1]
declare i1 @more()
declare void @use(...)
declare i32 @one()

; CHECK-LABEL: @types(
; CHECK: @use(double 1.000000e+00, <2 x i32> <i32 1, i32 2>, i128 18446744073709551616, ptr @table, i32 1, { i32, i8 } { i32 1, i8 2 })
define void @types() {
entry:
  br label %loop
loop:
  %real = phi double [ 1.0, %entry ], [ %real.next, %loop ]
  %vector = phi <2 x i32> [ <i32 1, i32 2>, %entry ], [ %vector.next, %loop ]
  %wide = phi i128 [ 18446744073709551616, %entry ], [ %wide.next, %loop ]
  %index = phi i32 [ 1, %entry ], [ %index.next, %loop ]
  %real.next = fmul double %real, %real
  %vector.next = insertelement <2 x i32> %vector, i32 %index, i32 0
  %wide.next = and i128 %wide, %wide
  %address = getelementptr i32, ptr @table, i32 %index
  %index.next = load i32, ptr %address
  %start = getelementptr i32, ptr %address, i32 -1
  %half = insertvalue { i32, i8 } poison, i32 %index, 0
  %pair = insertvalue { i32, i8 } %half, i8 2, 1
  call void (...) @use(double %real, <2 x i32> %vector, i128 %wide, ptr %start, i32 %index, { i32, i8 } %pair)
  %again = call i1 @more()
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; Undef may become a constant, but not a value that may be poison. What is computed from undef is
; not just anything.
; CHECK-LABEL: @undef(
; CHECK: @use(i32 5, i32 %variable, i32 %masked, <2 x i32> %lanes)
define void @undef(i1 %c, i32 %x) {
entry:
  %bit = and i32 undef, 1
  br i1 %c, label %then, label %join
then:
  br label %join
join:
  %constant = phi i32 [ undef, %entry ], [ 5, %then ]
  %variable = phi i32 [ undef, %entry ], [ %x, %then ]
  %masked = phi i32 [ %bit, %entry ], [ 5, %then ]
  %lanes = phi <2 x i32> [ undef, %entry ], [ <i32 1, i32 poison>, %then ]
  call void (...) @use(i32 %constant, i32 %variable, i32 %masked, <2 x i32> %lanes)
  ret void
}

; The operands of this comparison are exchanged in the graph.
; CHECK-LABEL: @wide_comparison(
; CHECK-NEXT: ret i1 true
define i1 @wide_comparison() {
  %greater = icmp ugt i128 2, 1
  ret i1 %greater
}

; CHECK-LABEL: @must_tail(
; CHECK: ret i32 %result
define i32 @must_tail() {
  %result = musttail call range(i32 1, 2) i32 @one()
  ret i32 %result
}

; CHECK-LABEL: @one_target(
; CHECK-NEXT: entry:
; CHECK-NEXT: br label %join
; CHECK-NOT: other:
; CHECK: ret i32 %x
define i32 @one_target(i32 %x) {
entry:
  %bit = and i32 %x, 1
  switch i32 %bit, label %other [ i32 0, label %join  i32 1, label %join ]
other:
  br label %join
join:
  %result = phi i32 [ %x, %entry ], [ %x, %entry ], [ 9, %other ]
  ret i32 %result
}

; CHECK-LABEL: @some_targets(
; CHECK: switch i32 %bit, label %[[NOWHERE:[0-9]+]] [
; CHECK-NEXT: i32 0, label %zero
; CHECK-NEXT: i32 1, label %one
; CHECK-NEXT: ]
; CHECK: [[NOWHERE]]:
; CHECK-NEXT: unreachable
define i32 @some_targets(i32 %x) {
entry:
  %bit = and i32 %x, 1
  switch i32 %bit, label %other [ i32 0, label %zero  i32 2, label %two  i32 1, label %one ]
zero:
  ret i32 10
one:
  ret i32 11
two:
  ret i32 12
other:
  ret i32 13
}

; CHECK-LABEL: @default_needed(
; CHECK: ret i32 13
define i32 @default_needed(i32 %x) {
entry:
  %bit = and i32 %x, 1
  switch i32 %bit, label %other [ i32 0, label %zero  i32 2, label %zero ]
zero:
  ret i32 10
other:
  ret i32 13
}
