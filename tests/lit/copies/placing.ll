; A local that is read or filled by a loop or a call is built where it ends up.
; RUN: %opt -passes=dde-copies -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare noalias ptr @malloc(i64) nounwind allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"
declare void @fill(ptr nocapture) nounwind willreturn nosync nofree memory(argmem: readwrite)
declare void @fill_or_throw(ptr nocapture) nosync memory(argmem: readwrite)
declare i8 @read(ptr nocapture readonly) nounwind willreturn memory(argmem: read)
declare void @abort() noreturn

; CHECK-LABEL: @filled_by_a_call(
; CHECK-NEXT: %to = getelementptr
; CHECK-NEXT: call void @fill(ptr %to)
; CHECK-NEXT: ret
define void @filled_by_a_call(ptr %rows, i64 %i) {
  %own = alloca [64 x i8], align 1
  call void @fill(ptr %own)
  %to = getelementptr [64 x i8], ptr %rows, i64 %i
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @call_may_throw(
; CHECK: memcpy
define void @call_may_throw(ptr %to) {
  %own = alloca [64 x i8], align 1
  call void @fill_or_throw(ptr %own)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @result_is_not_seen_then(
; CHECK-NEXT: call void @fill_or_throw(ptr %to)
; CHECK-NEXT: ret
define void @result_is_not_seen_then(ptr noalias dead_on_unwind sret([64 x i8]) %to) {
  %own = alloca [64 x i8], align 1
  call void @fill_or_throw(ptr %own)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @result_was_written(
; CHECK: memcpy
define void @result_was_written(ptr noalias dead_on_unwind sret([64 x i8]) %to, i1 %keep) {
  %own = alloca [64 x i8], align 1
  store i8 1, ptr %to
  call void @fill(ptr %own)
  br i1 %keep, label %copy, label %end
copy:
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  br label %end
end:
  ret void
}

; CHECK-LABEL: @target_is_read_between(
; CHECK: memcpy
define i8 @target_is_read_between(ptr %to, ptr %other) {
  %own = alloca [64 x i8], align 1
  call void @fill(ptr %own)
  %old = load i8, ptr %other
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret i8 %old
}

; CHECK-LABEL: @copied_out_and_back(
; CHECK-NEXT: call void @fill(ptr %to)
; CHECK-NEXT: ret
define void @copied_out_and_back(ptr %to) {
  %own = alloca [64 x i8], align 1
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %to, i64 64, i1 false)
  call void @fill(ptr %own)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @boxed(
; CHECK-NEXT: %box = call ptr @malloc
; CHECK-NEXT: icmp
; CHECK-NEXT: br i1 %failed
; CHECK: call void @fill(ptr %box)
; CHECK-NOT: memcpy
; CHECK: ret ptr
define ptr @boxed() {
  %own = alloca [64 x i8], align 1
  call void @fill(ptr %own)
  %box = call ptr @malloc(i64 64)
  %failed = icmp eq ptr %box, null
  br i1 %failed, label %failure, label %copy
failure:
  call void @abort()
  unreachable
copy:
  call void @llvm.memcpy.p0.p0.i64(ptr %box, ptr %own, i64 64, i1 false)
  ret ptr %box
}

; A failure must find the store done.
; CHECK-LABEL: @boxed_after_a_store(
; CHECK: memcpy
define ptr @boxed_after_a_store(ptr %other) {
  %own = alloca [64 x i8], align 1
  call void @fill(ptr %own)
  store i8 1, ptr %other
  %box = call ptr @malloc(i64 64)
  %failed = icmp eq ptr %box, null
  br i1 %failed, label %failure, label %copy
failure:
  call void @abort()
  unreachable
copy:
  call void @llvm.memcpy.p0.p0.i64(ptr %box, ptr %own, i64 64, i1 false)
  ret ptr %box
}

; CHECK-LABEL: @struct_read_by_a_call(
; CHECK-NEXT: call i8 @read(ptr %from)
define i8 @struct_read_by_a_call(ptr %from) {
  %own = alloca [64 x i8], align 1
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 64, i1 false), !tbaa.struct !{}
  %item = call i8 @read(ptr %own)
  ret i8 %item
}

; CHECK-LABEL: @bytes_may_change_their_type(
; CHECK: memcpy
define i8 @bytes_may_change_their_type(ptr %from) {
  %own = alloca [64 x i8], align 1
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 64, i1 false)
  %item = call i8 @read(ptr %own)
  ret i8 %item
}
