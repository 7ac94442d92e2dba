; A constant in a phi is an assignment on its edge.
; RUN: %opt -passes=ddpde -verify-each -S %s | FileCheck %s
; RUN: %opt -passes='ddpde<no-constants>' -S %s | diff - <(opt -S %s)

target triple = "x86_64-unknown-linux-gnu"

@object = global i32 0
declare i32 @get_i32()
declare ptr @get_ptr()

; CHECK-LABEL: @already_held(
; CHECK: phi i32 [ %x, %entry ]
define i32 @already_held() {
entry:
  %x = call i32 @get_i32()
  %c = icmp eq i32 %x, 7
  br i1 %c, label %join, label %work, !prof !1
work:
  %y = call i32 @get_i32()
  br label %join
join:
  %r = phi i32 [ 7, %entry ], [ %y, %work ]
  ret i32 %r
}

; CHECK-LABEL: @held_on_the_other_edge(
; CHECK: phi i32 [ 7, %entry ]
define i32 @held_on_the_other_edge() {
entry:
  %x = call i32 @get_i32()
  %c = icmp ne i32 %x, 7
  br i1 %c, label %join, label %work, !prof !1
work:
  %y = call i32 @get_i32()
  br label %join
join:
  %r = phi i32 [ 7, %entry ], [ %y, %work ]
  ret i32 %r
}

; Pointers that compare equal may differ in provenance.
; CHECK-LABEL: @equal_pointers(
; CHECK: phi ptr [ @object, %entry ]
define ptr @equal_pointers() {
entry:
  %x = call ptr @get_ptr()
  %c = icmp eq ptr %x, @object
  br i1 %c, label %join, label %work, !prof !1
work:
  %y = call ptr @get_ptr()
  br label %join
join:
  %r = phi ptr [ @object, %entry ], [ %y, %work ]
  ret ptr %r
}

; CHECK-LABEL: @rare_edge(
; CHECK: entry.join:
; CHECK-NEXT: [[K:%.*]] = {{.*}} 7
; CHECK: phi i32 [ [[K]], %entry.join ]
define i32 @rare_edge() !prof !2 {
entry:
  %x = call i32 @get_i32()
  %c = icmp sgt i32 %x, 7
  br i1 %c, label %join, label %work, !prof !0
work:
  %y = call i32 @get_i32()
  br label %join
join:
  %r = phi i32 [ 7, %entry ], [ %y, %work ]
  ret i32 %r
}

; CHECK-LABEL: @optimised_for_size(
; CHECK: phi i32 [ 7, %entry ]
define i32 @optimised_for_size() optsize !prof !2 {
entry:
  %x = call i32 @get_i32()
  %c = icmp sgt i32 %x, 7
  br i1 %c, label %join, label %work, !prof !0
work:
  %y = call i32 @get_i32()
  br label %join
join:
  %r = phi i32 [ 7, %entry ], [ %y, %work ]
  ret i32 %r
}

!0 = !{!"branch_weights", i32 1, i32 1000}
!1 = !{!"branch_weights", i32 1000, i32 1}
!2 = !{!"function_entry_count", i64 1000}
