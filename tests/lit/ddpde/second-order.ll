; The second-order effects, each in one run of ddpde.
; RUN: %opt -passes='ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s

declare void @out(i32)
declare i1 @again() memory(argmem: readwrite)

; CHECK-LABEL: @sinking_elimination(
; CHECK-NEXT: entry:
; CHECK-NEXT: br i1
; CHECK: overwrite:
; CHECK-NEXT: store i32 0
; CHECK: keep:
; CHECK-NEXT: store i32 %a
define void @sinking_elimination(i1 %c, ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  br i1 %c, label %overwrite, label %keep
overwrite:
  store i32 0, ptr %p
  ret void
keep:
  ret void
}

; The store blocks the load until it has sunk itself.
; CHECK-LABEL: @sinking_sinking(
; CHECK-NEXT: entry:
; CHECK-NEXT: br i1
; CHECK: use:
; CHECK-NEXT: load
; CHECK-NEXT: store
; CHECK: skip:
; CHECK-NEXT: store
define void @sinking_sinking(i1 %c, ptr %p, ptr %q) {
entry:
  %v = load i32, ptr %p
  store i32 0, ptr %q
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @elimination_sinking(
; CHECK-NEXT: entry:
; CHECK-NEXT: br i1
; CHECK: use:
; CHECK-NEXT: mul
define void @elimination_sinking(i1 %c, i32 %a) {
entry:
  %x = mul i32 %a, %a
  %dead = add i32 %x, 1
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %x)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @elimination_elimination(
; CHECK-NEXT: store i32 0
; CHECK-NEXT: ret void
define void @elimination_elimination(ptr %p, i32 %a) {
  %x = mul i32 %a, %a
  store i32 %x, ptr %p
  %dead = load i32, ptr %p
  store i32 0, ptr %p
  ret void
}

; The chain is taken before the phi that it feeds, and again when the phi has gone.
; CHECK-LABEL: @round_a_loop(
; CHECK-NOT: {{phi|load|trunc}}
; CHECK: ret void
define void @round_a_loop(ptr %p) {
entry:
  br label %head
head:
  %dead = phi i32 [ 0, %entry ], [ %narrow, %body ]
  %c = call i1 @again()
  br i1 %c, label %body, label %done
body:
  %wide = load i64, ptr %p
  %narrow = trunc i64 %wide to i32
  br label %head
done:
  ret void
}

; The first store sinks with the second, while the dead load still blocks it.
; CHECK-LABEL: @ahead_of_its_turn(
; CHECK-NOT: store
; CHECK: done:
; CHECK-NEXT: phi
; CHECK-NEXT: store
define void @ahead_of_its_turn(i1 %c, ptr %p, ptr %q, i32 %a) {
entry:
  store i32 0, ptr %q
  br i1 %c, label %again, label %done
again:
  %dead = load i32, ptr %p
  store i32 %a, ptr %q
  br label %done
done:
  ret void
}
