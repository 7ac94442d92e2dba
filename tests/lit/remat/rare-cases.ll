; An invariant goes back to the rare cases that use it, and stays above a loop that often needs it.
; RUN: %opt -passes=dde-remat -S %s | FileCheck %s

declare void @use(i32)
declare i32 @next()

; CHECK-LABEL: @rare(
; CHECK:      entry:
; CHECK-NEXT:   br label %loop
; CHECK:      first:
; CHECK-NEXT:   [[A:%.*]] = mul i32 %a, 7
; CHECK-NEXT:   [[B:%.*]] = xor i32 [[A]], 5
; CHECK-NEXT:   call void @use(i32 [[B]])
; CHECK:      second:
; CHECK-NEXT:   [[C:%.*]] = mul i32 %a, 7
; CHECK-NEXT:   [[D:%.*]] = xor i32 [[C]], 5
; CHECK-NEXT:   call void @use(i32 [[D]])
define void @rare(i32 %a) {
entry:
  %scaled = mul i32 %a, 7
  %key = xor i32 %scaled, 5
  br label %loop
loop:
  %op = call i32 @next()
  switch i32 %op, label %loop [i32 0, label %exit
                               i32 1, label %first
                               i32 2, label %second], !prof !0
first:
  call void @use(i32 %key)
  br label %loop
second:
  call void @use(i32 %key)
  br label %loop
exit:
  ret void
}

; CHECK-LABEL: @frequent(
; CHECK:      entry:
; CHECK-NEXT:   %key = mul i32 %a, 7
define void @frequent(i32 %a) {
entry:
  %key = mul i32 %a, 7
  br label %loop
loop:
  %op = call i32 @next()
  switch i32 %op, label %first [i32 0, label %exit
                                i32 1, label %loop
                                i32 2, label %loop], !prof !0
first:
  call void @use(i32 %key)
  br label %loop
exit:
  ret void
}

; The loop may change the memory, and each copy of a freeze could pick another value.
; CHECK-LABEL: @not_pure(
; CHECK:      entry:
; CHECK-NEXT:   %loaded = load i32, ptr %p
; CHECK-NEXT:   %frozen = freeze i32 %a
define void @not_pure(ptr %p, i32 %a) {
entry:
  %loaded = load i32, ptr %p
  %frozen = freeze i32 %a
  br label %loop
loop:
  %op = call i32 @next()
  switch i32 %op, label %loop [i32 0, label %exit
                               i32 1, label %first
                               i32 2, label %second], !prof !0
first:
  call void @use(i32 %loaded)
  br label %loop
second:
  call void @use(i32 %frozen)
  br label %loop
exit:
  ret void
}

; CHECK-LABEL: @reads_hidden_state(
; CHECK:      entry:
; CHECK-NEXT:   %key = call i32 @llvm.get.rounding()
define void @reads_hidden_state() {
entry:
  %key = call i32 @llvm.get.rounding()
  br label %loop
loop:
  %op = call i32 @next()
  switch i32 %op, label %loop [i32 0, label %exit
                               i32 1, label %first
                               i32 2, label %exit], !prof !1
first:
  call void @use(i32 %key)
  br label %loop
exit:
  ret void
}

; CHECK-LABEL: @small(
; CHECK:      entry:
; CHECK-NEXT:   %key = mul i32 %a, 7
define void @small(i32 %a) optsize {
entry:
  %key = mul i32 %a, 7
  br label %loop
loop:
  %op = call i32 @next()
  switch i32 %op, label %loop [i32 0, label %exit
                               i32 1, label %first
                               i32 2, label %second], !prof !0
first:
  call void @use(i32 %key)
  br label %loop
second:
  call void @use(i32 %key)
  br label %loop
exit:
  ret void
}

!0 = !{!"branch_weights", i32 1000, i32 10, i32 1, i32 1}
!1 = !{!"branch_weights", i32 1000, i32 10, i32 1, i32 10}
