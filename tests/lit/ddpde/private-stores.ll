; Stores, memset, memcpy and memmove to a local that escapes on one path only.
; RUN: %opt -passes='ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=ddpde -verify-each -S %s | FileCheck %s

@global = global ptr null
declare void @use(ptr)
declare void @unknown()
declare void @borrow(ptr nocapture)
declare ptr @identity(ptr) memory(none) nounwind willreturn
declare i32 @setjmp(ptr) returns_twice
declare noalias ptr @make() allockind("alloc,uninitialized") "alloc-family"="make"

; CHECK-LABEL: @escapes_later(
; CHECK-NOT: store i32 %a
; CHECK: use:
; CHECK: store i32 %a
; CHECK: skip:
; CHECK-NOT: store i32 %a
; CHECK: ret
define void @escapes_later(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  store i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @fresh_heap_block(
; CHECK-NOT: store i32 %a
; CHECK: use:
; CHECK: store i32 %a
; CHECK: skip:
; CHECK-NOT: store i32 %a
; CHECK: ret
define void @fresh_heap_block(i1 %c, i32 %a) {
entry:
  %p = call ptr @make()
  store i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; The value follows the store in the same run.
; CHECK-LABEL: @with_its_value(
; CHECK-NOT: sdiv i32
; CHECK: use:
; CHECK: sdiv i32
; CHECK: skip:
; CHECK-NOT: sdiv i32
; CHECK: ret
define void @with_its_value(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  %v = sdiv i32 1000, %a
  store i32 %v, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @through_another_local(
; CHECK-NOT: store i32 %a
; CHECK: use:
; CHECK: store i32 %a
; CHECK: skip:
; CHECK-NOT: store i32 %a
; CHECK: ret
define void @through_another_local(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  %outer = alloca ptr
  store i32 %a, ptr %p
  store ptr %p, ptr %outer
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %outer)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @escaped_before(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @escaped_before(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  store volatile ptr %p, ptr @global
  store i32 %a, ptr %p
  call void @unknown()
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @lent_to_a_call(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @lent_to_a_call(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  store i32 %a, ptr %p
  call void @borrow(ptr %p)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; A call that touches no memory can still return its argument.
; CHECK-LABEL: @read_through_a_result(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @read_through_a_result(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  %same = call ptr @identity(ptr %p)
  store i32 %a, ptr %p
  call void @borrow(ptr %same)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; A release publishes the object to whoever is later given its address.
; CHECK-LABEL: @before_a_call_that_may_synchronise(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @before_a_call_that_may_synchronise(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  store i32 %a, ptr %p
  call void @unknown()
  br i1 %c, label %use, label %skip
use:
  store atomic ptr %p, ptr @global monotonic, align 8
  ret void
skip:
  ret void
}

; CHECK-LABEL: @past_a_call_if_it_never_escapes(
; CHECK-NOT: store i32 %a
; CHECK: use:
; CHECK: store i32 %a
; CHECK: skip:
; CHECK-NOT: store i32 %a
; CHECK: ret
define void @past_a_call_if_it_never_escapes(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  store i32 %a, ptr %p
  call void @unknown()
  br i1 %c, label %use, label %skip
use:
  call void @borrow(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @after_setjmp(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @after_setjmp(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  %again = call i32 @setjmp(ptr @global)
  store i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @cleared(
; CHECK-NOT: call void @llvm.memset
; CHECK: use:
; CHECK: call void @llvm.memset
; CHECK: skip:
; CHECK-NOT: call void @llvm.memset
; CHECK: ret
define void @cleared(i1 %c) {
entry:
  %p = alloca [16 x i32]
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 64, i1 false)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @cleared_volatile(
; CHECK: call void @llvm.memset
; CHECK: br i1 %c
define void @cleared_volatile(i1 %c) {
entry:
  %p = alloca [16 x i32]
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 64, i1 true)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @filled_by_memcpy(
; CHECK-NOT: call void @llvm.memcpy
; CHECK: use:
; CHECK: call void @llvm.memcpy
; CHECK: skip:
; CHECK-NOT: call void @llvm.memcpy
; CHECK: ret
define void @filled_by_memcpy(i1 %c, ptr %from) {
entry:
  %p = alloca [16 x i32]
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %from, i64 64, i1 false)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @source_of_memcpy_changes(
; CHECK: call void @llvm.memcpy
; CHECK: br i1 %c
define void @source_of_memcpy_changes(i1 %c, ptr %from) {
entry:
  %p = alloca [16 x i32]
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %from, i64 64, i1 false)
  call void @borrow(ptr %from)
  br i1 %c, label %use, label %skip
use:
  call void @borrow(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @filled_by_memmove(
; CHECK-NOT: call void @llvm.memmove
; CHECK: use:
; CHECK: call void @llvm.memmove
; CHECK: skip:
; CHECK-NOT: call void @llvm.memmove
; CHECK: ret
define void @filled_by_memmove(i1 %c, ptr %from) {
entry:
  %p = alloca [16 x i32]
  call void @llvm.memmove.p0.p0.i64(ptr %p, ptr %from, i64 64, i1 false)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @source_of_memmove_changes(
; CHECK: call void @llvm.memmove
; CHECK: br i1 %c
define void @source_of_memmove_changes(i1 %c, ptr %from) {
entry:
  %p = alloca [16 x i32]
  call void @llvm.memmove.p0.p0.i64(ptr %p, ptr %from, i64 64, i1 false)
  call void @borrow(ptr %from)
  br i1 %c, label %use, label %skip
use:
  call void @borrow(ptr %p)
  ret void
skip:
  ret void
}

; The start of its life follows the stores.
; CHECK-LABEL: @lifetime_follows(
; CHECK-NOT: lifetime.start
; CHECK: use:
; CHECK: lifetime.start
; CHECK: skip:
; CHECK-NOT: lifetime.start
; CHECK: ret
define void @lifetime_follows(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  call void @llvm.lifetime.start.p0(i64 64, ptr %p)
  store i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  call void @llvm.lifetime.end.p0(i64 64, ptr %p)
  ret void
skip:
  call void @llvm.lifetime.end.p0(i64 64, ptr %p)
  ret void
}

; CHECK-LABEL: @lifetime_stays_above_a_use(
; CHECK: lifetime.start
; CHECK: br i1 %c
define void @lifetime_stays_above_a_use(i1 %c, i32 %a) {
entry:
  %p = alloca [16 x i32]
  call void @llvm.lifetime.start.p0(i64 64, ptr %p)
  call void @borrow(ptr %p)
  store i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  call void @llvm.lifetime.end.p0(i64 64, ptr %p)
  ret void
skip:
  call void @llvm.lifetime.end.p0(i64 64, ptr %p)
  ret void
}
