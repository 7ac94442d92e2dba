; A read stays above whatever may end its storage, even if alias analysis sees no access.
; RUN: %opt -passes='dde-ddpde<textbook;no-allocations>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes='gcm<late;no-order>' -verify-each -S %s | FileCheck %s

declare void @out(i32)
declare void @anything()
declare void @frees_nothing() nofree nosync
declare void @fill(ptr nocapture)
declare i32 @length(ptr nocapture) nounwind willreturn memory(argmem: read)
declare noalias ptr @from_arena()
declare noalias ptr @malloc(i64) nounwind willreturn allockind("alloc,uninitialized") allocsize(0) memory(inaccessiblemem: readwrite) "alloc-family"="malloc"
declare void @free(ptr allocptr nocapture) nounwind willreturn allockind("free") memory(argmem: readwrite, inaccessiblemem: readwrite) "alloc-family"="malloc"

; CHECK-LABEL: @noalias_argument(
; CHECK: load
; CHECK: br i1
define void @noalias_argument(i1 %c, ptr noalias %p) {
  %v = load i32, ptr %p
  call void @anything()
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @noalias_argument_and_harmless_call(
; CHECK: use:
; CHECK-NEXT: load
define void @noalias_argument_and_harmless_call(i1 %c, ptr noalias %p) {
  %v = load i32, ptr %p
  call void @frees_nothing()
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @released_as_noalias_argument(
; CHECK: load
; CHECK: br i1
define void @released_as_noalias_argument(i1 %c, ptr %p, ptr noalias %q) {
  %v = load i32, ptr %p
  call void @free(ptr %q)
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @read_by_a_call(
; CHECK: call i32 @length
; CHECK: br i1
define void @read_by_a_call(i1 %c, ptr noalias %p) {
  %v = call i32 @length(ptr %p)
  call void @anything()
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @scope(
; CHECK: load
; CHECK: br i1
define void @scope(i1 %c, ptr %p) {
  %v = load i32, ptr %p, !alias.scope !0
  call void @anything(), !noalias !0
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @scope_of_a_heap_block(
; CHECK: load
; CHECK: br i1
define void @scope_of_a_heap_block(i1 %c, ptr %list) {
  %p = call ptr @malloc(i64 4)
  store ptr %p, ptr %list
  %v = load i32, ptr %p, !alias.scope !0
  call void @anything(), !noalias !0
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @heap_block(
; CHECK: use:
; CHECK-NEXT: load
define void @heap_block(i1 %c) {
  %p = call ptr @malloc(i64 4)
  call void @fill(ptr %p)
  %v = load i32, ptr %p
  call void @anything()
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; The call may hand the block out again.
; CHECK-LABEL: @arena_block(
; CHECK: load
; CHECK: br i1
define void @arena_block(i1 %c) {
  %p = call ptr @from_arena()
  %v = load i32, ptr %p
  call void @frees_nothing()
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @one_of_two_arena_blocks(
; CHECK: load
; CHECK: br i1
define void @one_of_two_arena_blocks(i1 %c, i1 %d, ptr %chunk) {
  %a = call ptr @from_arena()
  %b = call ptr @from_arena()
  %p = select i1 %d, ptr %a, ptr %b
  %v = load i32, ptr %p
  call void @free(ptr %chunk)
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

!0 = !{!1}
!1 = distinct !{!1, !2}
!2 = distinct !{!2}
