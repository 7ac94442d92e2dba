; A write stays above whatever may end its storage or give its bytes another type.
; RUN: %opt -passes='dde-ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s

declare void @anything()
declare void @read(ptr nocapture)
declare noalias ptr @from_arena()

; CHECK-LABEL: @arena_block(
; CHECK: store
; CHECK-NEXT: @anything
define void @arena_block(i1 %c) {
  %p = call ptr @from_arena()
  store i32 1, ptr %p
  call void @anything()
  br i1 %c, label %use, label %skip
use:
  call void @read(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @update_keeps_type(
; CHECK: keep:
; CHECK: store i32 1
; CHECK: overwrite:
; CHECK-NOT: store i32 1
; CHECK: ret
define void @update_keeps_type(i1 %c, ptr %p, ptr %q) {
  store i32 1, ptr %p, !tbaa !3
  %old = load float, ptr %q, !tbaa !4
  %new = fadd float %old, 1.0
  store float %new, ptr %q, !tbaa !4
  br i1 %c, label %keep, label %overwrite
keep:
  ret void
overwrite:
  store i32 2, ptr %p, !tbaa !3
  ret void
}

; The bytes were a float, became an int, and become a float again.
; CHECK-LABEL: @retyped_within_update(
; CHECK: store i32 1
; CHECK: store float
define void @retyped_within_update(i1 %c, ptr %p, ptr %q) {
  %old = load float, ptr %q, !tbaa !4
  store i32 1, ptr %p, !tbaa !3
  store float %old, ptr %q, !tbaa !4
  br i1 %c, label %keep, label %overwrite
keep:
  ret void
overwrite:
  store i32 2, ptr %p, !tbaa !3
  ret void
}

!0 = !{!"root"}
!1 = !{!"int", !0}
!2 = !{!"float", !0}
!3 = !{!1, !1, i64 0}
!4 = !{!2, !2, i64 0}
