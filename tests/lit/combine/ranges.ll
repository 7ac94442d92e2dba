; Ranges round loops and below conditions.
; RUN: %opt -passes=dde-combine -S %s | FileCheck %s
; RUN: %opt -passes='dde-combine<no-ranges>' -S %s | FileCheck %s --check-prefix=OFF

declare i1 @more()
declare void @use(...)
declare i32 @llvm.umin.i32(i32, i32)

; CHECK-LABEL: @bounded(
; CHECK: @use(i1 false, i1 %at.end, i32 %i, i32 %i, i32 %holes)
; OFF-LABEL: @bounded(
; OFF: @use(i1 %past.end, i1 %at.end, i32 %clamped, i32 %masked, i32 %holes)
define void @bounded() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %past.end = icmp ugt i32 %i, 999
  %at.end = icmp eq i32 %i, 999
  %clamped = call i32 @llvm.umin.i32(i32 %i, i32 2000)
  %masked = and i32 %i, 1023
  %holes = and i32 %i, 1025
  call void (...) @use(i1 %past.end, i1 %at.end, i32 %clamped, i32 %masked, i32 %holes)
  %next = add i32 %i, 1
  %again = icmp ult i32 %next, 1000
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: @wraps_round(
; CHECK: @use(i1 %plain.negative, i1 false)
define void @wraps_round() {
entry:
  br label %loop
loop:
  %plain = phi i8 [ 0, %entry ], [ %plain.next, %loop ]
  %strict = phi i8 [ 1, %entry ], [ %strict.next, %loop ]
  %plain.negative = icmp slt i8 %plain, 0
  %strict.negative = icmp slt i8 %strict, 0
  call void (...) @use(i1 %plain.negative, i1 %strict.negative)
  %plain.next = add i8 %plain, 1
  %strict.next = add nsw i8 %strict, 1
  %again = call i1 @more()
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; A conjunction says something of its parts where it is true, and only there.
; CHECK-LABEL: @conditions(
; CHECK: @use(i1 true)
; CHECK: @use(i1 %in.else)
; CHECK: @use(i1 %after)
define void @conditions(i32 %x, i1 %c) {
entry:
  %offset = add i32 %x, -10
  %small = icmp ult i32 %offset, 5
  %both = and i1 %small, %c
  br i1 %both, label %then, label %else
then:
  %in.then = icmp ult i32 %x, 15
  call void (...) @use(i1 %in.then)
  br label %join
else:
  %in.else = icmp eq i32 %x, 12
  call void (...) @use(i1 %in.else)
  br label %join
join:
  %after = icmp ult i32 %x, 16
  call void (...) @use(i1 %after)
  ret void
}

; If %x is undef, the select may test one value and give another. The mask must stay.
; CHECK-LABEL: @select_of_undef(
; CHECK: ret i32 %masked
define i32 @select_of_undef(i32 %x) {
  %small = icmp ult i32 %x, 8
  %chosen = select i1 %small, i32 %x, i32 0
  %masked = and i32 %chosen, 7
  ret i32 %masked
}
