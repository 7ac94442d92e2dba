; Each rule of the memory model, where a load may sink and where it may not.
; RUN: %opt -passes='dde-ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s
; RUN: %opt -passes='gcm<late;no-order>' -verify-each -S %s | FileCheck %s

@shared = global i32 0
@total = global float 0.0
declare void @out(i32)
declare void @release(ptr) nounwind willreturn memory(argmem: readwrite)
declare ptr @wraps_malloc() nounwind willreturn nosync memory(inaccessiblemem: readwrite)
declare i32 @length(ptr) nounwind willreturn memory(argmem: read)
declare i32 @by_value(ptr byval([16 x i32])) nounwind willreturn memory(none)
declare void @free(ptr allocptr nocapture) nounwind willreturn allockind("free") memory(argmem: readwrite, inaccessiblemem: readwrite) "alloc-family"="malloc"

; CHECK-LABEL: @store_may_retype(
; CHECK: load
; CHECK-NEXT: store
define void @store_may_retype(i1 %c, ptr %p, ptr %q) {
  %v = load i32, ptr %p, !tbaa !3
  store float 1.0, ptr %q, !tbaa !4
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @update_keeps_type(
; CHECK: use:
; CHECK: load i32
; CHECK: skip:
define void @update_keeps_type(i1 %c, ptr %p) {
  %v = load i32, ptr %p, !tbaa !3
  %old = load float, ptr @total, !tbaa !4
  %new = fadd float %old, 1.0
  store float %new, ptr @total, !tbaa !4
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; Bytes that were never written with a type may be read as both.
; CHECK-LABEL: @update_may_give_a_type(
; CHECK: load i32
; CHECK: store float
define void @update_may_give_a_type(i1 %c, ptr %p, ptr %q) {
  %v = load i32, ptr %p, !tbaa !3
  %old = load float, ptr %q, !tbaa !4
  %new = fadd float %old, 1.0
  store float %new, ptr %q, !tbaa !4
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @other_thread(
; CHECK: load
; CHECK-NEXT: @release
define void @other_thread(i1 %c, ptr noalias %lock) {
  %v = load i32, ptr @shared
  call void @release(ptr %lock)
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @other_thread_and_call(
; CHECK: @length
; CHECK-NEXT: @release
define void @other_thread_and_call(i1 %c, ptr noalias %lock) {
  %v = call i32 @length(ptr @shared)
  call void @release(ptr %lock)
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @no_other_thread(
; CHECK: use:
; CHECK-NEXT: load
define void @no_other_thread(i1 %c, ptr byval(i32) %own, ptr %lock) {
  %v = load i32, ptr %own
  call void @release(ptr %lock)
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @may_be_errno(
; CHECK: load
; CHECK-NEXT: @wraps_malloc
define void @may_be_errno(i1 %c, ptr %p) {
  %v = load i32, ptr %p
  call ptr @wraps_malloc()
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @field_is_not_errno(
; CHECK: use:
; CHECK: load
define void @field_is_not_errno(i1 %c, ptr %p) {
  %field = getelementptr inbounds i8, ptr %p, i64 4
  %v = load i32, ptr %field
  call ptr @wraps_malloc()
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @copied_for_the_call(
; CHECK: @by_value
; CHECK-NEXT: @free
define void @copied_for_the_call(i1 %c, ptr %p) {
  %v = call i32 @by_value(ptr byval([16 x i32]) %p)
  call void @free(ptr %p)
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; These are the attributes that LLVM infers.
define i32 @wraps_by_value(ptr readnone %p) nounwind willreturn memory(none) {
  %v = call i32 @by_value(ptr byval([16 x i32]) %p)
  ret i32 %v
}

; CHECK-LABEL: @copied_in_the_callee(
; CHECK: @wraps_by_value
; CHECK-NEXT: @free
define void @copied_in_the_callee(i1 %c, ptr %p) {
  %v = call i32 @wraps_by_value(ptr %p)
  call void @free(ptr %p)
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

!0 = !{!"root"}
!1 = !{!"int", !0}
!2 = !{!"float", !0}
!3 = !{!1, !1, i64 0}
!4 = !{!2, !2, i64 0}
