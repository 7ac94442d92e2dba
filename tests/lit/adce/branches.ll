; RUN: %opt -passes=dde-adce -verify-each -S %s | FileCheck %s

; CHECK-LABEL: @dead_diamond(
; CHECK-NEXT:  entry:
; CHECK-NEXT:    br label %join
; CHECK-EMPTY:
; CHECK-NEXT:  join:
define void @dead_diamond(i32 %x) {
entry:
  switch i32 %x, label %join [ i32 0, label %then
                               i32 1, label %then ]
then:
  %unused = mul i32 %x, %x
  br label %join
join:
  call void @effect()
  ret void
}

; CHECK-LABEL: @controls_an_effect(
; CHECK:         br i1 %c, label %then, label %join
define void @controls_an_effect(i1 %c) {
entry:
  br i1 %c, label %then, label %join
then:
  call void @effect()
  br label %join
join:
  ret void
}

; The phi tells the edges of the first branch apart, but not those of the second.
; CHECK-LABEL: @phi_tells_some_edges_apart(
; CHECK:         br i1 %c, label %inner, label %join
; CHECK:       inner:
; CHECK-NEXT:    br label %join
; CHECK:         phi i32 [ 0, %entry ], [ 1, %inner ]
define i32 @phi_tells_some_edges_apart(i1 %c, i1 %d) {
entry:
  br i1 %c, label %inner, label %join
inner:
  br i1 %d, label %left, label %right
left:
  br label %join
right:
  br label %join
join:
  %v = phi i32 [ 0, %entry ], [ 1, %left ], [ 1, %right ]
  ret i32 %v
}

; CHECK-LABEL: @loop_before_a_phi(
; CHECK:         br i1 %c, label %loop, label %join
; CHECK:       loop:
; CHECK-NEXT:    br label %join
define i32 @loop_before_a_phi(i1 %c) {
entry:
  br i1 %c, label %loop, label %join
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %next = add i32 %i, 1
  %again = icmp ult i32 %next, 100
  br i1 %again, label %loop, label %join
join:
  %v = phi i32 [ 0, %entry ], [ 1, %loop ]
  ret i32 %v
}

; CHECK-LABEL: @counted(
; CHECK-NOT:     br i1
; CHECK:         ret void
define void @counted(i32 %x) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %x, %entry ], [ %next, %loop ]
  %next = add i32 %i, 1
  %again = icmp ne i32 %next, 100
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: @loop_must_progress(
; CHECK-NOT:     br i1
; CHECK:         ret void
define void @loop_must_progress(i32 %x) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %x, %entry ], [ %next, %loop ]
  %next = mul i32 %i, %i
  %again = icmp ne i32 %next, 100
  br i1 %again, label %loop, label %exit, !llvm.loop !0
exit:
  ret void
}

; CHECK-LABEL: @function_must_progress(
; CHECK-NOT:     br i1
; CHECK:         ret void
define void @function_must_progress(i32 %x) mustprogress {
entry:
  br label %loop
loop:
  %i = phi i32 [ %x, %entry ], [ %next, %loop ]
  %next = mul i32 %i, %i
  %again = icmp ne i32 %next, 100
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: @may_not_end(
; CHECK:         br i1 %again, label %loop
define void @may_not_end(i32 %x) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %x, %entry ], [ %next, %loop ]
  %next = mul i32 %i, %i
  %again = icmp ne i32 %next, 100
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: @inner_loop_may_not_end(
; CHECK:         br i1 %again, label %inner
; CHECK:         br i1 %more, label %outer
define void @inner_loop_may_not_end() {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %j = phi i32 [ %i, %outer ], [ %j.next, %inner ]
  %j.next = mul i32 %j, %j
  %again = icmp ugt i32 %j.next, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp ult i32 %i.next, 8
  br i1 %more, label %outer, label %exit, !llvm.loop !2
exit:
  ret void
}

; The cycle lies in a loop that must progress, but is none itself.
; CHECK-LABEL: @irreducible(
; CHECK:         br i1 %d, label %right, label %latch
define void @irreducible(i1 %c, i1 %d) {
entry:
  br label %outer
outer:
  br i1 %c, label %left, label %right
left:
  br i1 %d, label %right, label %latch
right:
  br label %left
latch:
  br i1 %c, label %outer, label %exit, !llvm.loop !3
exit:
  ret void
}

; CHECK-LABEL: @endless(
; CHECK:         br i1 %c, label %loop, label %exit
; CHECK:       loop:
; CHECK-NEXT:    br label %latch
; CHECK:       latch:
; CHECK-NEXT:    br label %loop
define void @endless(i1 %c, i1 %d) mustprogress {
entry:
  br i1 %c, label %loop, label %exit
loop:
  br i1 %d, label %then, label %latch
then:
  br label %latch
latch:
  br label %loop
exit:
  ret void
}

declare void @effect()

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.mustprogress"}
!2 = distinct !{!2, !1}
!3 = distinct !{!3, !1}
