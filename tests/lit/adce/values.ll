; RUN: %opt -passes=dde-adce -verify-each -S %s | FileCheck %s

; CHECK-LABEL: @phi_cycle(
; CHECK-NOT:     %sum
; CHECK:         ret void
define void @phi_cycle() {
entry:
  br label %loop
loop:
  %sum = phi i32 [ 0, %entry ], [ %sum.next, %loop ]
  %sum.next = add i32 %sum, 1
  %again = call i1 @decide()
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: @copies(
; CHECK-NOT:     phi
; CHECK:         ret i32 %x
define i32 @copies(i32 %x) {
entry:
  br label %loop
loop:
  %a = phi i32 [ %x, %entry ], [ %b, %latch ]
  br label %latch
latch:
  %b = phi i32 [ %a, %loop ]
  %again = call i1 @decide()
  br i1 %again, label %loop, label %exit
exit:
  ret i32 %b
}

; CHECK-LABEL: @undef_is_another_value(
; CHECK:         phi i32 [ undef, %entry ], [ %x, %then ]
define i32 @undef_is_another_value(i1 %c, i32 %x) {
entry:
  br i1 %c, label %then, label %join
then:
  br label %join
join:
  %v = phi i32 [ undef, %entry ], [ %x, %then ]
  ret i32 %v
}

; CHECK-LABEL: @calls(
; CHECK-NEXT:    call i32 @may_spin()
; CHECK-NEXT:    call i32 @may_throw()
; CHECK-NEXT:    load volatile
; CHECK-NEXT:    ret void
define void @calls(ptr %p) {
  call i32 @pure()
  call i32 @may_spin()
  call i32 @may_throw()
  load i32, ptr %p
  load volatile i32, ptr %p
  ret void
}

; CHECK-LABEL: @unreachable_code(
; CHECK-NOT:     island
; CHECK:         ret i32 1
define i32 @unreachable_code() {
entry:
  br label %exit
island:
  %self = add i32 %self, 1
  br label %exit
exit:
  %v = phi i32 [ 1, %entry ], [ %self, %island ]
  ret i32 %v
}

declare i1 @decide()
declare i32 @pure() memory(read) nounwind willreturn
declare i32 @may_spin() memory(read) nounwind
declare i32 @may_throw() memory(read) willreturn
