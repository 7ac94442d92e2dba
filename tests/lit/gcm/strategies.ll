; Where each strategy puts a value.
; RUN: %opt -passes=gcm -S %s | FileCheck %s --check-prefixes=CHECK,HOIST,SINK,RARE
; RUN: %opt -passes='gcm<textbook>' -S %s | FileCheck %s --check-prefixes=CHECK,HOIST,SINK,SHALLOW
; RUN: %opt -passes='gcm<early>' -S %s | FileCheck %s --check-prefixes=CHECK,HOIST,EARLY,SHALLOW
; RUN: %opt -passes='gcm<late>' -S %s | FileCheck %s --check-prefixes=CHECK,LATE,SINK,RARE
; RUN: %opt -passes='gcm<limit=1>' -pass-remarks=dde -disable-output %s 2>&1 | FileCheck %s --check-prefix=LIMIT
target triple = "x86_64-unknown-linux-gnu"

; LIMIT: hoisted this mul to block entry
; LIMIT-NOT: remark

declare i1 @more()
declare void @use(i32)

; CHECK-LABEL: @invariant(
; HOIST: %product = mul
; CHECK: loop:
; LATE: %product = mul
define void @invariant(i32 %x, i32 %y) {
entry:
  br label %loop
loop:
  %product = mul i32 %x, %y
  call void @use(i32 %product)
  %again = call i1 @more()
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; The last block runs as often as the first.
; CHECK-LABEL: @tie(
; EARLY: %product = mul
; CHECK: last:
; SINK: %product = mul
define i32 @tie(i32 %x, i1 %c) {
entry:
  br label %middle
middle:
  %product = mul i32 %x, %x
  br i1 %c, label %side, label %last
side:
  br label %last
last:
  ret i32 %product
}

; A block inside a loop may run less often than the entry.
; CHECK-LABEL: @rare_in_loop(
; SHALLOW: %product = mul
; CHECK: rare:
; RARE: %product = mul
define void @rare_in_loop(i32 %x) {
entry:
  %product = mul i32 %x, %x
  br label %loop
loop:
  %trouble = call i1 @more()
  br i1 %trouble, label %rare, label %latch, !prof !{!"branch_weights", i32 1, i32 100000}
rare:
  call void @use(i32 %product)
  br label %latch
latch:
  %again = call i1 @more()
  br i1 %again, label %loop, label %exit
exit:
  ret void
}
