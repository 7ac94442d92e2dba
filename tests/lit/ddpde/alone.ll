; The group borrows guessed odds and gives them back. It leaves alone an interpreter, and half of a division.
; RUN: %opt -passes=ddpde -S %s | FileCheck %s --implicit-check-not='!prof'
; RUN: %opt -passes=ddpde -pass-remarks-missed=dde -disable-output %s 2>&1 | grep 'left interpreter alone'
; RUN: %opt -passes=dde-weights,ddpde -S %s | grep '!prof'
; RUN: %opt -passes='ddpde<no-odds>' -S %s | FileCheck %s --check-prefix=EVEN

declare void @use(i32)
declare void @report_error()

; CHECK-LABEL: @rare(
; CHECK: entry.join:
; CHECK-NEXT: %x = mul
; EVEN-LABEL: @rare(
; EVEN-NEXT: entry:
; EVEN-NEXT: %x = mul
define i32 @rare(i32 %a, ptr %p) {
entry:
  %x = mul i32 %a, 11
  %is.null = icmp eq ptr %p, null
  br i1 %is.null, label %join, label %other
other:
  %y = load i32, ptr %p
  call void @use(i32 %y)
  br label %join
join:
  %r = phi i32 [ %x, %entry ], [ %y, %other ]
  ret i32 %r
}

; CHECK-LABEL: @interpreter(
; CHECK-NEXT: %x = mul
define void @interpreter(i32 %a, ptr %next) {
  %x = mul i32 %a, %a
  indirectbr ptr %next, [label %show, label %done]
show:
  call void @use(i32 %x)
  ret void
done:
  ret void
}

; CHECK-LABEL: @both_halves(
; CHECK-NEXT: udiv
; CHECK-NEXT: urem
define void @both_halves(i32 %a, i32 %b, i1 %c) {
  %quotient = udiv i32 %a, %b
  %remainder = urem i32 %a, %b
  call void @use(i32 %quotient)
  br i1 %c, label %show, label %done
show:
  call void @use(i32 %remainder)
  ret void
done:
  ret void
}
