; RUN: for options in quick no-quick; do %opt -passes="dde-adce<$options>" -verify-each -S %s | FileCheck %s || exit 1; done
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: @overwritten(
; CHECK-NOT:     @calloc
; CHECK:         @malloc(
define ptr @overwritten() {
entry:
  %p = call ptr @calloc(i64 1, i64 8)
  %failed = icmp eq ptr %p, null
  br i1 %failed, label %exit, label %write
write:
  store i64 1, ptr %p
  br label %exit
exit:
  ret ptr %p
}

; CHECK-LABEL: @skipped_for_another_reason(
; CHECK:         @calloc(
define ptr @skipped_for_another_reason(i1 %c) {
entry:
  %p = call ptr @calloc(i64 1, i64 8)
  %failed = icmp eq ptr %p, null
  %skip = or i1 %failed, %c
  br i1 %skip, label %exit, label %write
write:
  store i64 1, ptr %p
  br label %exit
exit:
  ret ptr %p
}

; CHECK-LABEL: @half_overwritten(
; CHECK:         @calloc(
define ptr @half_overwritten() {
  %p = call ptr @calloc(i64 1, i64 8)
  store i32 1, ptr %p
  ret ptr %p
}

; CHECK-LABEL: @only_read(
; CHECK:         @calloc(
define i8 @only_read(i64 %i) {
  %p = call ptr @calloc(i64 1, i64 8)
  %at = getelementptr i8, ptr %p, i64 %i
  %v = load i8, ptr %at
  ret i8 %v
}

; An allocator that is built on calloc must not call itself.
; CHECK-LABEL: define {{.*}} @malloc(
; CHECK:         @calloc(
define ptr @malloc(i64 %size) {
  %p = call ptr @calloc(i64 1, i64 8)
  store i64 1, ptr %p
  ret ptr %p
}

declare noalias ptr @calloc(i64, i64) nounwind willreturn allockind("alloc,zeroed") allocsize(0,1) "alloc-family"="malloc"
