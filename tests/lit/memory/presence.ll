; `dereferenceable` holds at the entry. A load is speculated only where nothing has freed it since.
; RUN: %opt -passes='gcm<early;no-order>' -verify-each -S %s | FileCheck %s

declare void @may_free()

; CHECK-LABEL: @nothing_before(
; CHECK: load
; CHECK-NEXT: br i1
define i32 @nothing_before(i1 %c, ptr align 4 dereferenceable(4) %p) {
  br i1 %c, label %use, label %skip
use:
  %v = load i32, ptr %p
  ret i32 %v
skip:
  ret i32 0
}

; CHECK-LABEL: @call_before(
; CHECK: use:
; CHECK-NEXT: load
define i32 @call_before(i1 %c, ptr noalias readonly align 4 dereferenceable(4) %p) {
  call void @may_free()
  br i1 %c, label %use, label %skip
use:
  %v = load i32, ptr %p
  ret i32 %v
skip:
  ret i32 0
}

; CHECK-LABEL: @frees_nothing(
; CHECK: load
; CHECK-NEXT: br i1
define i32 @frees_nothing(i1 %c, ptr align 4 dereferenceable(4) %p) nofree nosync {
  call void @may_free()
  br i1 %c, label %use, label %skip
use:
  %v = load i32, ptr %p
  ret i32 %v
skip:
  ret i32 0
}
