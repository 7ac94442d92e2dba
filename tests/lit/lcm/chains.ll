; A chain takes in the other operands of its links. What only trades a load for a move stays.
; RUN: %opt -passes='dde-lcm<late>' -verify-each -S %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

declare void @llvm.experimental.noalias.scope.decl(metadata)

; Neither load pays alone.
; CHECK-LABEL: @two_roots(
; CHECK: loop:
; CHECK-COUNT-2: load
; CHECK-NOT: load
; CHECK: ret
define i64 @two_roots(ptr %v, i32 %limit) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 1, %entry ], [ %next, %loop ]
  %at = getelementptr [2 x i32], ptr %v, i64 %i
  %x = load i32, ptr %at
  %x13 = mul i32 %x, 13
  %at.y = getelementptr i8, ptr %at, i64 4
  %y = load i32, ptr %at.y
  %sum = add i32 %y, %x13
  %at.px = getelementptr i8, ptr %at, i64 -8
  %px = load i32, ptr %at.px
  %px13 = mul i32 %px, 13
  %at.py = getelementptr i8, ptr %at, i64 -4
  %py = load i32, ptr %at.py
  %last = add i32 %py, %px13
  %next = add nuw nsw i64 %i, 1
  %stop = icmp ugt i32 %last, %sum
  br i1 %stop, label %done, label %loop, !prof !0
done:
  ret i64 %i
}

; The old cursor is used after the new one is made.
; CHECK-LABEL: @post_increment(
; CHECK: loop:
; CHECK-NEXT: %at = load ptr
define void @post_increment(ptr %reader) {
entry:
  br label %loop
loop:
  %at = load ptr, ptr %reader
  %next = getelementptr i8, ptr %at, i64 4
  store ptr %next, ptr %reader
  %x = load i32, ptr %at
  %stop = icmp eq i32 %x, 0
  br i1 %stop, label %done, label %loop, !prof !0
done:
  ret void
}

; CHECK-LABEL: @scoped_argument(
; CHECK: loop:
; CHECK-NOT: load
; CHECK: ret
define void @scoped_argument(ptr noalias %self, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  call void @llvm.experimental.noalias.scope.decl(metadata !1)
  %items = load ptr, ptr %self, !alias.scope !1
  %at = getelementptr i64, ptr %items, i64 %i
  store i64 %i, ptr %at, !noalias !1
  %next = add i64 %i, 1
  %stop = icmp eq i64 %next, %n
  br i1 %stop, label %done, label %loop, !prof !0
done:
  ret void
}

; Only the scope keeps the store from the load, and only within one round.
; CHECK-LABEL: @scoped_pointer(
; CHECK: loop:
; CHECK: load ptr, ptr %self{{.*}}!alias.scope
define void @scoped_pointer(ptr %self, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  call void @llvm.experimental.noalias.scope.decl(metadata !1)
  %items = load ptr, ptr %self, !alias.scope !1
  %at = getelementptr i64, ptr %items, i64 %i
  store i64 %i, ptr %at, !noalias !1
  %next = add i64 %i, 1
  %stop = icmp eq i64 %next, %n
  br i1 %stop, label %done, label %loop, !prof !0
done:
  ret void
}

!0 = !{!"branch_weights", i32 1, i32 99}
!1 = !{!2}
!2 = distinct !{!2, !3}
!3 = distinct !{!3}
