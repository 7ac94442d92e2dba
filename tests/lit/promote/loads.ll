; A location's loads leave the loop with its stores. A counter tells the first round, in place of a flag.
; RUN: %opt -passes=dde-promote -verify-each -S %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

declare void @flush(ptr)

; The three stores share one test.
; CHECK-LABEL: @counted(
; CHECK-NOT: phi i1
; CHECK: rare:
; CHECK-NEXT: icmp ne i64 %i, %start
; CHECK-NOT: icmp
; CHECK: call void @flush
; CHECK-NEXT: load i64, ptr %p
; CHECK: latch:
; CHECK-NOT: {{load|store}}
; CHECK: br i1 %done
define void @counted(ptr %p, ptr noalias %in, i64 noundef %start, i64 %n) {
entry:
  %first = load i64, ptr %p
  %second = getelementptr i64, ptr %p, i64 1
  %third = getelementptr i64, ptr %p, i64 2
  br label %loop
loop:
  %i = phi i64 [ %start, %entry ], [ %next, %latch ]
  %x = load i64, ptr %in
  %hit = icmp eq i64 %x, %i
  br i1 %hit, label %rare, label %latch, !prof !0
rare:
  call void @flush(ptr %p)
  br label %latch
latch:
  %old = load i64, ptr %p
  %new = shl i64 %old, 1
  store i64 %new, ptr %p
  store i64 %x, ptr %second
  store i64 %i, ptr %third
  %next = add nsw i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop, !prof !0
exit:
  ret void
}

; It may come back to its start.
; CHECK-LABEL: @wrapping(
; CHECK: phi i1
; CHECK-NOT: icmp ne
define void @wrapping(ptr %p, ptr noalias %in, i64 noundef %start, i64 %n) {
entry:
  %first = load i64, ptr %p
  %second = getelementptr i64, ptr %p, i64 1
  %third = getelementptr i64, ptr %p, i64 2
  br label %loop
loop:
  %i = phi i64 [ %start, %entry ], [ %next, %latch ]
  %x = load i64, ptr %in
  %hit = icmp eq i64 %x, %i
  br i1 %hit, label %rare, label %latch, !prof !0
rare:
  call void @flush(ptr %p)
  br label %latch
latch:
  %old = load i64, ptr %p
  %new = shl i64 %old, 1
  store i64 %new, ptr %p
  store i64 %x, ptr %second
  store i64 %i, ptr %third
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop, !prof !0
exit:
  ret void
}

; A branch on poison would be new undefined behaviour.
; CHECK-LABEL: @undefined_start(
; CHECK: phi i1
; CHECK-NOT: icmp ne
define void @undefined_start(ptr %p, ptr noalias %in, i64 %start, i64 %n) {
entry:
  %first = load i64, ptr %p
  %second = getelementptr i64, ptr %p, i64 1
  %third = getelementptr i64, ptr %p, i64 2
  br label %loop
loop:
  %i = phi i64 [ %start, %entry ], [ %next, %latch ]
  %x = load i64, ptr %in
  %hit = icmp eq i64 %x, 0
  br i1 %hit, label %rare, label %latch, !prof !0
rare:
  call void @flush(ptr %p)
  br label %latch
latch:
  %old = load i64, ptr %p
  %new = shl i64 %old, 1
  store i64 %new, ptr %p
  store i64 %x, ptr %second
  store i64 %i, ptr %third
  %next = add nsw i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop, !prof !0
exit:
  ret void
}

; A later round may have nothing pending either.
; CHECK-LABEL: @skipped_store(
; CHECK: phi i1
; CHECK-NOT: icmp ne
define void @skipped_store(ptr %p, ptr noalias %in, i64 %n) {
entry:
  %second = getelementptr i64, ptr %p, i64 1
  %third = getelementptr i64, ptr %p, i64 2
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  br label %test
test:
  %x = load i64, ptr %in
  %hit = icmp eq i64 %x, %i
  br i1 %hit, label %rare, label %join, !prof !0
rare:
  call void @flush(ptr %p)
  br label %join
join:
  %some = icmp ult i64 %x, 9
  br i1 %some, label %latch, label %update, !prof !0
update:
  store i64 %x, ptr %p
  store i64 %x, ptr %second
  store i64 %x, ptr %third
  br label %latch
latch:
  %next = add nsw i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop, !prof !0
exit:
  ret void
}

; The first round of the outer loop may have a store pending.
; CHECK-LABEL: @inner_loop(
; CHECK: phi i1
; CHECK-NOT: icmp ne
define void @inner_loop(ptr %p, ptr noalias %in, i64 %n) {
entry:
  %second = getelementptr i64, ptr %p, i64 1
  %third = getelementptr i64, ptr %p, i64 2
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  br label %test
test:
  %x = load i64, ptr %in
  %hit = icmp eq i64 %x, %i
  br i1 %hit, label %rare, label %join, !prof !0
rare:
  call void @flush(ptr %p)
  br label %join
join:
  %some = icmp ult i64 %x, 9
  store i64 %x, ptr %p
  store i64 %x, ptr %second
  store i64 %x, ptr %third
  br i1 %some, label %latch, label %test
latch:
  %next = add nsw i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop, !prof !0
exit:
  ret void
}

!0 = !{!"branch_weights", i32 1, i32 99}
