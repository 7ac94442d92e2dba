; A costly chain that only one side of a select needs goes behind a branch.
; RUN: %opt -passes='dde-selects<new-branches>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes='ddpde<no-selects;new-branches>' -S %s | diff - <(opt -S %s)
; RUN: %opt -passes='ddpde<textbook;new-branches;only=costly>' -S %s | diff - <(opt -S %s)
; None of these conditions has a mark.
; RUN: %opt -passes=ddpde -S %s | diff - <(opt -S %s)

target triple = "x86_64-unknown-linux-gnu"

declare void @unknown()

; A select on poison is harmless, and a branch is not.
; CHECK-LABEL: @costly(
; CHECK-NEXT: entry:
; CHECK-NEXT: [[C:%.*]] = freeze i1 %c
; CHECK-NEXT: br i1 [[C]]
; CHECK: sdiv
; CHECK-NEXT: sdiv
; CHECK: %r = phi i32 [ %v,
define i32 @costly(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @neighbours_share_the_branch(
; CHECK: br i1
; CHECK-NOT: {{select|br i1}}
; CHECK: ret i32
define i32 @neighbours_share_the_branch(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %r = select i1 %c, i32 %v, i32 %a
  %s = select i1 %c, i32 %b, i32 7
  %sum = add i32 %r, %s
  ret i32 %sum
}

; CHECK-LABEL: @cheap(
; CHECK-NOT: br
; CHECK: select
define i32 @cheap(i1 %c, i32 %a, i32 %b) {
entry:
  %v = add i32 %a, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @unpredictable(
; CHECK-NOT: br
; CHECK: select
define i32 @unpredictable(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %r = select i1 %c, i32 %v, i32 %a, !unpredictable !0
  ret i32 %r
}

; CHECK-LABEL: @needed_anyway(
; CHECK-NOT: br
; CHECK: select
define i32 @needed_anyway(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %r = select i1 %c, i32 %v, i32 %a
  %sum = add i32 %r, %v
  ret i32 %sum
}

; CHECK-LABEL: @nearly_always_chosen(
; CHECK-NOT: br
; CHECK: select
define i32 @nearly_always_chosen(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %r = select i1 %c, i32 %v, i32 %a, !prof !1
  ret i32 %r
}

; CHECK-LABEL: @optimised_for_size(
; CHECK-NOT: br
; CHECK: select
define i32 @optimised_for_size(i1 %c, i32 %a, i32 %b) optsize {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @on_vectors(
; CHECK-NOT: br
; CHECK: select
define <2 x i32> @on_vectors(<2 x i1> %c, <2 x i32> %a, <2 x i32> %b) {
entry:
  %v = sdiv <2 x i32> %a, %b
  %r = select <2 x i1> %c, <2 x i32> %v, <2 x i32> %a
  ret <2 x i32> %r
}

; CHECK-LABEL: @volatile_load_stays_above(
; CHECK: load volatile
; CHECK: br i1
; CHECK: sdiv
define i32 @volatile_load_stays_above(i1 %c, i32 %a, ptr %p) {
entry:
  %b = load volatile i32, ptr %p
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %r = select i1 %c, i32 %v, i32 %a
  ret i32 %r
}

; CHECK-LABEL: @alloca_stays_in_the_entry(
; CHECK-NOT: br
; CHECK: alloca
define i32 @alloca_stays_in_the_entry(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %r = select i1 %c, i32 %v, i32 %a
  %slot = alloca i32
  store volatile i32 %r, ptr %slot
  ret i32 %r
}

; CHECK-LABEL: @logical_and(
; CHECK-NOT: sdiv
; CHECK: br i1 %{{.*}}, label %{{.*}}, label %no
; CHECK: sdiv
; CHECK: br i1 %big, label %yes, label %no
define i32 @logical_and(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %big = icmp sgt i32 %v, 9
  %both = select i1 %c, i1 %big, i1 false
  br i1 %both, label %yes, label %no
yes:
  call void @unknown()
  br label %no
no:
  %r = phi i32 [ %a, %entry ], [ %b, %yes ]
  ret i32 %r
}

; CHECK-LABEL: @bitwise_and(
; CHECK-NOT: sdiv
; CHECK: br i1 %{{.*}}, label %{{.*}}, label %no
; CHECK: sdiv
; CHECK: br i1 %big, label %yes, label %no
define i32 @bitwise_and(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %big = icmp sgt i32 %v, 9
  %both = and i1 %big, %c
  br i1 %both, label %yes, label %no
yes:
  call void @unknown()
  br label %no
no:
  %r = phi i32 [ %a, %entry ], [ %b, %yes ]
  ret i32 %r
}

; CHECK-LABEL: @bitwise_or(
; CHECK-NOT: sdiv
; CHECK: br i1 %{{.*}}, label %yes,
; CHECK: sdiv
; CHECK: br i1 %big, label %yes, label %no
define i32 @bitwise_or(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %big = icmp sgt i32 %v, 9
  %either = or i1 %c, %big
  br i1 %either, label %yes, label %no
yes:
  call void @unknown()
  br label %no
no:
  %r = phi i32 [ %a, %entry ], [ %b, %yes ]
  ret i32 %r
}

; CHECK-LABEL: @cheap_and(
; CHECK-NOT: br
; CHECK: and i1
define i32 @cheap_and(i1 %c, i1 %d, i32 %a, i32 %b) {
entry:
  %both = and i1 %c, %d
  br i1 %both, label %yes, label %no
yes:
  call void @unknown()
  br label %no
no:
  %r = phi i32 [ %a, %entry ], [ %b, %yes ]
  ret i32 %r
}

; Adding zero does nothing, so the addition goes behind the branch too.
; CHECK-LABEL: @added_or_not(
; CHECK: br i1
; CHECK: sdiv
; CHECK: add i32 %a, %v
; CHECK: phi i32
define i32 @added_or_not(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %term = select i1 %c, i32 %v, i32 0
  %sum = add i32 %a, %term
  ret i32 %sum
}

; CHECK-LABEL: @subtracted_from(
; CHECK: phi i32
; CHECK-NEXT: sub i32
define i32 @subtracted_from(i1 %c, i32 %a, i32 %b) {
entry:
  %q = sdiv i32 %a, %b
  %v = sdiv i32 %q, %b
  %term = select i1 %c, i32 %v, i32 0
  %rest = sub i32 %term, %a
  ret i32 %rest
}

!0 = !{}
!1 = !{!"branch_weights", i32 100000, i32 1}
