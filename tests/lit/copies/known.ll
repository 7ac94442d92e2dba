; A write of what is there already goes.
; RUN: %opt -passes=dde-copies -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare noalias ptr @_Znwm(i64) allockind("alloc,uninitialized") allocsize(0) "alloc-family"="_Znwm"
declare noalias ptr @calloc(i64, i64) allockind("alloc,zeroed") allocsize(0, 1) "alloc-family"="malloc"
declare noalias ptr @malloc(i64) nounwind allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"

; CHECK-LABEL: @field_cleared_again(
; CHECK-NOT: store i32 0
; CHECK: ret
define void @field_cleared_again(ptr %to) {
  call void @llvm.memset.p0.i64(ptr %to, i8 0, i64 64, i1 false)
  store i32 1, ptr %to
  %field = getelementptr i8, ptr %to, i64 60
  store i32 0, ptr %field
  ret void
}

; CHECK-LABEL: @field_reaches_beyond(
; CHECK: store i32 0
define void @field_reaches_beyond(ptr %to) {
  call void @llvm.memset.p0.i64(ptr %to, i8 0, i64 64, i1 false)
  %field = getelementptr i8, ptr %to, i64 61
  store i32 0, ptr %field
  ret void
}

; CHECK-LABEL: @field_may_have_changed(
; CHECK: store i32 0
define void @field_may_have_changed(ptr %to, ptr %other) {
  call void @llvm.memset.p0.i64(ptr %to, i8 0, i64 64, i1 false)
  store i32 1, ptr %other
  store i32 0, ptr %to
  ret void
}

; The first element and the rest are the whole block, so any fill of it repeats them.
; CHECK-LABEL: @block_cleared_in_parts(
; CHECK: store i32 0, ptr %block, align 4{{$}}
; CHECK-NOT: %any
; CHECK: ret
define ptr @block_cleared_in_parts(i64 %count, i64 %any) {
  %size = shl i64 %count, 2
  %block = call ptr @_Znwm(i64 %size)
  store i32 0, ptr %block, align 4, !tbaa !0
  %rest = getelementptr i8, ptr %block, i64 4
  %length = add i64 %size, -4
  call void @llvm.memset.p0.i64(ptr %rest, i8 0, i64 %length, i1 false)
  call void @llvm.memset.p0.i64(ptr %block, i8 0, i64 %any, i1 false)
  ret ptr %block
}

; CHECK-LABEL: @parts_leave_a_gap(
; CHECK: memset{{.*}} %any
define ptr @parts_leave_a_gap(i64 %count, i64 %any) {
  %size = shl i64 %count, 2
  %block = call ptr @_Znwm(i64 %size)
  store i16 0, ptr %block
  %rest = getelementptr i8, ptr %block, i64 4
  %length = add i64 %size, -4
  call void @llvm.memset.p0.i64(ptr %rest, i8 0, i64 %length, i1 false)
  call void @llvm.memset.p0.i64(ptr %block, i8 0, i64 %any, i1 false)
  ret ptr %block
}

; `malloc_usable_size` may have said that there is more.
; CHECK-LABEL: @block_may_be_larger(
; CHECK: memset{{.*}} %usable
define ptr @block_may_be_larger(i64 %size, i64 %usable) {
  %block = call ptr @malloc(i64 %size)
  call void @llvm.memset.p0.i64(ptr %block, i8 0, i64 %size, i1 false)
  call void @llvm.memset.p0.i64(ptr %block, i8 0, i64 %usable, i1 false)
  ret ptr %block
}

; CHECK-LABEL: @number_may_name_another_object(
; CHECK: store i32 0
define ptr @number_may_name_another_object(i64 %distance) {
  %block = call ptr @calloc(i64 8, i64 1)
  %far = getelementptr i8, ptr %block, i64 %distance
  %number = ptrtoint ptr %far to i64
  %other = inttoptr i64 %number to ptr
  store i32 0, ptr %other
  ret ptr %block
}

; CHECK-LABEL: @number_in_another_address_space(
; CHECK: store i32 0
define ptr @number_in_another_address_space() {
  %block = call ptr @calloc(i64 8, i64 1)
  %number = ptrtoint ptr %block to i64
  %other = inttoptr i64 %number to ptr addrspace(256)
  store i32 0, ptr addrspace(256) %other
  ret ptr %block
}

!0 = !{!1, !1, i64 0}
!1 = !{!"int", !2, i64 0}
!2 = !{!"root"}

; 100 + 100 + 56 is zero in eight bits only.
; CHECK-LABEL: @test_of_another_width(
; CHECK-COUNT-2: call void @llvm.memset
define void @test_of_another_width(ptr %p) {
  call void @llvm.memset.p0.i64(ptr %p, i8 1, i64 256, i1 false)
  %sum = add i8 100, 100
  %wraps = icmp eq i8 %sum, -56
  br i1 %wraps, label %clear, label %done
clear:
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 256, i1 false)
  br label %done
done:
  ret void
}
