; A value of a target's own type is neither translated through a phi nor given a new one.
; RUN: %opt -passes='dde-lcm<no-cost>' -S %s | FileCheck %s

%count = type target("aarch64.svcount")
declare void @use_pair({ %count, %count })
declare void @use(%count, i32)

; CHECK-LABEL: @operand(
; CHECK: join:
; CHECK: %second = insertvalue
define void @operand(i1 %c, %count %a, %count %b) {
entry:
  br i1 %c, label %left, label %right
left:
  %first = insertvalue { %count, %count } poison, %count %a, 0
  call void @use_pair({ %count, %count } %first)
  br label %join
right:
  br label %join
join:
  %either = phi %count [ %a, %left ], [ %b, %right ]
  %second = insertvalue { %count, %count } poison, %count %either, 0
  call void @use_pair({ %count, %count } %second)
  ret void
}

; Only a copy of the join would give the division a place on the right.
; CHECK-LABEL: @in_tail(
; CHECK: then:
; CHECK-NEXT: %second = udiv
define void @in_tail(i1 %c, i1 %d, %count %a, %count %b, i32 %x, i32 %y) {
entry:
  br i1 %c, label %left, label %right
left:
  %first = udiv i32 %x, %y
  call void @use(%count %a, i32 %first)
  br label %join
right:
  br label %join
join:
  %either = phi %count [ %a, %left ], [ %b, %right ]
  br i1 %d, label %then, label %exit
then:
  %second = udiv i32 %x, %y
  call void @use(%count %either, i32 %second)
  br label %exit
exit:
  ret void
}
