; dde-objects reads no callee, not even these short ones. When it searched them for an allocation, the
; time was the product of the callers and the call tree.
; RUN: %opt -passes=dde-objects -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare noalias ptr @malloc(i64) nounwind allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"
declare void @free(ptr allocptr nocapture) nounwind allockind("free") "alloc-family"="malloc"

define internal void @make(ptr %holder) {
  %block = call ptr @malloc(i64 8)
  store ptr %block, ptr %holder
  ret void
}

define internal void @drop(ptr %holder) {
  %block = load ptr, ptr %holder
  call void @free(ptr %block)
  ret void
}

; CHECK-LABEL: @caller(
; CHECK-NEXT: alloca
; CHECK-NEXT: call void @make
; CHECK-NEXT: call void @drop
; CHECK-NEXT: ret void
define void @caller() {
  %holder = alloca ptr
  call void @make(ptr %holder)
  call void @drop(ptr %holder)
  ret void
}
