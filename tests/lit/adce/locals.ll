; Writes to an alloca or an allocation.
; RUN: for chains in instruction block interval; do %opt -passes="dde-adce<chains=$chains>" -verify-each -S %s | FileCheck %s || exit 1; done

; CHECK-LABEL: @feeds_only_itself(
; CHECK-NEXT:    ret void
define void @feeds_only_itself(i64 %i, i64 %j) {
  %a = alloca [16 x i32]
  call void @llvm.lifetime.start.p0(i64 64, ptr %a)
  call void @llvm.memset.p0.i64(ptr %a, i8 0, i64 64, i1 false)
  %from = getelementptr i32, ptr %a, i64 %i
  %to = getelementptr i32, ptr %a, i64 %j
  %v = load i32, ptr %from
  store i32 %v, ptr %to
  call void @llvm.lifetime.end.p0(i64 64, ptr %a)
  ret void
}

; CHECK-LABEL: @allocation(
; CHECK-NEXT:    ret void
define void @allocation(i64 %i) {
  %p = call noalias ptr @malloc(i64 64)
  %at = getelementptr i32, ptr %p, i64 %i
  %v = load i32, ptr %at
  store i32 %v, ptr %p
  call void @free(ptr %p)
  ret void
}

; CHECK-LABEL: @live_allocation_is_freed(
; CHECK:         store i32 1
; CHECK-NOT:     store
; CHECK:         call void @free
define i32 @live_allocation_is_freed() {
  %p = call noalias ptr @malloc(i64 4)
  store i32 1, ptr %p
  %v = load i32, ptr %p
  store i32 2, ptr %p
  call void @free(ptr %p)
  ret i32 %v
}

; CHECK-LABEL: @returned_allocation(
; CHECK:         store i32 1
define ptr @returned_allocation() {
  %p = call noalias ptr @malloc(i64 4)
  store i32 1, ptr %p
  ret ptr %p
}

; CHECK-LABEL: @by_byte_range(
; CHECK-NEXT:    alloca
; CHECK-NEXT:    store i64 1
; CHECK-NEXT:    store i32 2
; CHECK-NEXT:    load i64
define i64 @by_byte_range() {
  %a = alloca [2 x i64]
  %second = getelementptr i8, ptr %a, i64 8
  store i64 1, ptr %a
  store i32 2, ptr %a
  store i64 3, ptr %second
  %v = load i64, ptr %a
  ret i64 %v
}

; CHECK-LABEL: @varying_write_kills_nothing(
; CHECK:         store i32 1
; CHECK:         store i32 2
define i32 @varying_write_kills_nothing(i64 %i) {
  %a = alloca [2 x i32]
  store i32 1, ptr %a
  %at = getelementptr i32, ptr %a, i64 %i
  store i32 2, ptr %at
  %v = load i32, ptr %a
  ret i32 %v
}

; CHECK-LABEL: @one_of_two_locals(
; CHECK-NEXT:    ret void
define void @one_of_two_locals(i1 %c) {
  %a = alloca i32
  %b = alloca i32
  %p = select i1 %c, ptr %a, ptr %b
  store i32 1, ptr %p
  ret void
}

; CHECK-LABEL: @local_or_not(
; CHECK:         store i32 1
define void @local_or_not(i1 %c, ptr %other) {
  %a = alloca i32
  %p = select i1 %c, ptr %a, ptr %other
  store i32 1, ptr %p
  ret void
}

; CHECK-LABEL: @before_and_after_the_escape(
; CHECK-NOT:     store i32 1
; CHECK:         store i32 2
; CHECK:         store i32 3
; CHECK-NOT:     store i32 4
; CHECK:         ret void
define void @before_and_after_the_escape() {
  %a = alloca i32
  store i32 1, ptr %a
  call void @opaque()
  store i32 2, ptr %a
  call void @use(ptr %a)
  store i32 3, ptr %a
  call void @opaque()
  store i32 4, ptr %a
  ret void
}

; CHECK-LABEL: @read_by_a_callee(
; CHECK:         store i32 1
; CHECK-NOT:     store i32 2
; CHECK:         ret void
define void @read_by_a_callee() {
  %a = alloca i32
  store i32 1, ptr %a
  call void @use(ptr nocapture %a)
  store i32 2, ptr %a
  call void @use(ptr nocapture writeonly %a)
  ret void
}

; CHECK-LABEL: @read_through_a_result(
; CHECK:         store i32 1
define i32 @read_through_a_result() {
  %a = alloca i32
  %same = call ptr @identity(ptr %a)
  store i32 1, ptr %a
  %v = load i32, ptr %same
  ret i32 %v
}

; CHECK-LABEL: @volatile(
; CHECK:         store i32 1
; CHECK:         store volatile i32 2
define void @volatile() {
  %a = alloca i32
  store i32 1, ptr %a
  load volatile i32, ptr %a
  store volatile i32 2, ptr %a
  ret void
}

; A device that knows the address may look when it is told to.
; CHECK-LABEL: @rings_a_doorbell(
; CHECK:         store i32 1
define void @rings_a_doorbell(ptr %doorbell) {
  %a = alloca i32
  call void @use(ptr %a)
  store i32 1, ptr %a
  store volatile i32 0, ptr %doorbell
  ret void
}

; The second store writes a new object, and the load reads the old one.
; CHECK-LABEL: @made_in_a_loop(
; CHECK:         store i32 1
; CHECK:         store i32 2
define i32 @made_in_a_loop(ptr %first) {
entry:
  br label %loop
loop:
  %old = phi ptr [ %first, %entry ], [ %new, %latch ]
  %new = alloca i32
  store i32 1, ptr %new
  %v = load i32, ptr %old
  %done = icmp eq i32 %v, 2
  br i1 %done, label %exit, label %latch
latch:
  store i32 2, ptr %new
  br label %loop
exit:
  ret i32 %v
}

; CHECK-LABEL: @sanitized(
; CHECK:         store i32 1
define void @sanitized(i64 %i) sanitize_address {
  %a = alloca [2 x i32]
  %at = getelementptr i32, ptr %a, i64 %i
  store i32 1, ptr %at
  ret void
}

declare void @use(ptr)
declare void @opaque()
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare void @llvm.lifetime.start.p0(i64, ptr)
declare void @llvm.lifetime.end.p0(i64, ptr)
declare ptr @identity(ptr) memory(none) nounwind willreturn
declare noalias ptr @malloc(i64) nounwind willreturn allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"
declare void @free(ptr allocptr nocapture) nounwind willreturn allockind("free") "alloc-family"="malloc"
