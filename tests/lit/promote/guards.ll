; A conditional store leaves its loop behind a test, so that no path gains a store.
; RUN: %opt -passes=dde-promote -verify-each -S %s | FileCheck %s
; RUN: %opt -passes='ddpde<no-guards>' -S %s | FileCheck %s --check-prefix=OFF
; OFF-LABEL: @flagged(
; OFF: update:
; OFF-NEXT: store

target triple = "x86_64-unknown-linux-gnu"

declare void @flush(ptr)

; The test is of a flag that only the path decides, never of the value.
; CHECK-LABEL: @flagged(
; CHECK: phi i1
; CHECK-NOT: store
; CHECK: br i1 %more
; CHECK-NOT: icmp
; CHECK: br i1
; CHECK: store i32
define void @flagged(ptr noalias %p, ptr %in, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %at = getelementptr i32, ptr %in, i64 %i
  %x = load i32, ptr %at
  %hit = icmp sgt i32 %x, 0
  br i1 %hit, label %update, label %latch, !prof !0
update:
  store i32 %x, ptr %p
  %second = getelementptr i32, ptr %p, i64 1
  store i32 %x, ptr %second
  %third = getelementptr i32, ptr %p, i64 2
  store i32 %x, ptr %third
  br label %latch
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done, !prof !0
done:
  ret void
}

; CHECK-LABEL: @seen_on_every_turn(
; CHECK: update:
; CHECK: store
; CHECK: latch:
define void @seen_on_every_turn(ptr noalias %p, ptr %in, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %at = getelementptr i32, ptr %in, i64 %i
  %x = load i32, ptr %at
  %hit = icmp sgt i32 %x, 0
  br i1 %hit, label %update, label %latch, !prof !0
update:
  store i32 %x, ptr %p
  %second = getelementptr i32, ptr %p, i64 1
  store i32 %x, ptr %second
  %third = getelementptr i32, ptr %p, i64 2
  store i32 %x, ptr %third
  br label %latch
latch:
  call void @flush(ptr %p)
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done, !prof !0
done:
  ret void
}

; CHECK-LABEL: @is_volatile(
; CHECK: update:
; CHECK: store
; CHECK: latch:
define void @is_volatile(ptr noalias %p, ptr %in, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %at = getelementptr i32, ptr %in, i64 %i
  %x = load i32, ptr %at
  %hit = icmp sgt i32 %x, 0
  br i1 %hit, label %update, label %latch, !prof !0
update:
  store volatile i32 %x, ptr %p
  %second = getelementptr i32, ptr %p, i64 1
  store volatile i32 %x, ptr %second
  %third = getelementptr i32, ptr %p, i64 2
  store volatile i32 %x, ptr %third
  br label %latch
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done, !prof !0
done:
  ret void
}

; CHECK-LABEL: @optimised_for_size(
; CHECK: update:
; CHECK: store
; CHECK: latch:
define void @optimised_for_size(ptr noalias %p, ptr %in, i64 %n) optsize {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %at = getelementptr i32, ptr %in, i64 %i
  %x = load i32, ptr %at
  %hit = icmp sgt i32 %x, 0
  br i1 %hit, label %update, label %latch, !prof !0
update:
  store i32 %x, ptr %p
  %second = getelementptr i32, ptr %p, i64 1
  store i32 %x, ptr %second
  %third = getelementptr i32, ptr %p, i64 2
  store i32 %x, ptr %third
  br label %latch
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done, !prof !0
done:
  ret void
}

; CHECK-LABEL: @sanitized(
; CHECK: update:
; CHECK: store
; CHECK: latch:
define void @sanitized(ptr noalias %p, ptr %in, i64 %n) sanitize_thread {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %at = getelementptr i32, ptr %in, i64 %i
  %x = load i32, ptr %at
  %hit = icmp sgt i32 %x, 0
  br i1 %hit, label %update, label %latch, !prof !0
update:
  store i32 %x, ptr %p
  %second = getelementptr i32, ptr %p, i64 1
  store i32 %x, ptr %second
  %third = getelementptr i32, ptr %p, i64 2
  store i32 %x, ptr %third
  br label %latch
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done, !prof !0
done:
  ret void
}

; The store is made before a rare call that may see it.
; CHECK-LABEL: @rare_call(
; CHECK: loop:
; CHECK-NOT: store
; CHECK: rare:
; CHECK: store i32
; CHECK: call void @flush
; CHECK: done:
define void @rare_call(ptr %p, i32 %n) {
entry:
  %first = load i32, ptr %p
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %old = phi i32 [ %first, %entry ], [ %now, %latch ]
  %full = icmp eq i32 %old, 4096
  br i1 %full, label %rare, label %latch, !prof !1
rare:
  call void @flush(ptr %p)
  %again = load i32, ptr %p
  br label %latch
latch:
  %base = phi i32 [ %old, %loop ], [ %again, %rare ]
  %now = add i32 %base, 1
  store i32 %now, ptr %p
  %last = getelementptr i32, ptr %p, i64 1
  store i32 %i, ptr %last
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done, !prof !0
done:
  ret void
}

; The float may land on the ints, but what was pending is then overwritten before anyone looks.
; CHECK-LABEL: @overwritten_after_other_store(
; CHECK: store float
; CHECK-NOT: store
; CHECK: br i1 %more
; CHECK: store i32
define void @overwritten_after_other_store(ptr %p, ptr %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  store float 1.0, ptr %q
  store i32 %i, ptr %p
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done, !prof !0
done:
  ret void
}

; CHECK-LABEL: @other_store_comes_last(
; CHECK: store i32
; CHECK: br i1 %more
define void @other_store_comes_last(ptr %p, ptr %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  store i32 %i, ptr %p
  store float 1.0, ptr %q
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done, !prof !0
done:
  ret void
}

!0 = !{!"branch_weights", i32 1000, i32 1}
!1 = !{!"branch_weights", i32 1, i32 1000}
