; A fill of memory that others can see, and what may look before it is overwritten.
; RUN: for chains in instruction block interval; do %opt -passes="dde-adce<chains=$chains>" -verify-each -S %s | FileCheck %s || exit 1; done

; CHECK-LABEL: @unrelated_store(
; CHECK-NOT:     @llvm.memset
; CHECK:         ret
define void @unrelated_store(ptr %p, ptr %q) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  store i32 0, ptr %q
  store i64 1, ptr %p
  ret void
}

; CHECK-LABEL: @harmless_call(
; CHECK-NOT:     @llvm.memset
; CHECK:         ret
define void @harmless_call(ptr %p, ptr %q) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  call void @opaque() memory(none) nounwind willreturn
  store i64 1, ptr %p
  ret void
}

; CHECK-LABEL: @may_alias_load(
; CHECK:         call void @llvm.memset
define void @may_alias_load(ptr %p, ptr %q) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  %v = load i32, ptr %q
  store i32 %v, ptr @sink
  store i64 1, ptr %p
  ret void
}

; CHECK-LABEL: @reading_call(
; CHECK:         call void @llvm.memset
define void @reading_call(ptr %p, ptr %q) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  call void @opaque() nounwind willreturn nosync
  store i64 1, ptr %p
  ret void
}

; CHECK-LABEL: @unwinding_call(
; CHECK:         call void @llvm.memset
define void @unwinding_call(ptr %p, ptr %q) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  call void @opaque() memory(none) willreturn
  store i64 1, ptr %p
  ret void
}

; CHECK-LABEL: @synchronizing_call(
; CHECK:         call void @llvm.memset
define void @synchronizing_call(ptr %p, ptr %q) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  call void @use(ptr @sink) memory(argmem: write) nounwind willreturn
  store i64 1, ptr %p
  ret void
}

; CHECK-LABEL: @fence(
; CHECK:         call void @llvm.memset
define void @fence(ptr %p, ptr %q) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  fence release
  store i64 1, ptr %p
  ret void
}

; CHECK-LABEL: @rings_a_doorbell(
; CHECK:         call void @llvm.memset
define void @rings_a_doorbell(ptr %p, ptr %q) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  store volatile i32 1, ptr %q
  store i64 1, ptr %p
  ret void
}

; CHECK-LABEL: @returns_early(
; CHECK:         call void @llvm.memset
define void @returns_early(ptr %p, i1 %c) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  br i1 %c, label %write, label %exit
write:
  store i64 1, ptr %p
  br label %exit
exit:
  ret void
}

; CHECK-LABEL: @waits_forever(
; CHECK:         call void @llvm.memset
define void @waits_forever(ptr %p) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  br label %wait
wait:
  br label %wait
}

; The store overwrites the next iteration's element, not this one.
; CHECK-LABEL: @base_moves_on(
; CHECK:         call void @llvm.memset
define void @base_moves_on(ptr %first, ptr %end) {
entry:
  br label %loop
loop:
  %p = phi ptr [ %first, %entry ], [ %next, %body ]
  store i64 1, ptr %p
  %done = icmp eq ptr %p, %end
  br i1 %done, label %exit, label %body
body:
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  %next = getelementptr i8, ptr %p, i64 8
  br label %loop
exit:
  ret void
}

@sink = global i32 0

declare void @use(ptr)
declare void @opaque()
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
