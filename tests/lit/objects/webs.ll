; Blocks that meet in a phi go together, unless other memory meets them there.
; RUN: %opt -passes=dde-objects -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare noalias ptr @malloc(i64) allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"
declare void @free(ptr allocptr nocapture) allockind("free") "alloc-family"="malloc"
declare void @may_throw()

; CHECK-LABEL: @either(
; CHECK-NOT: {{call|store}}
; CHECK: ret void
define void @either(i1 %c) {
entry:
  br i1 %c, label %small, label %large
small:
  %a = call ptr @malloc(i64 8)
  br label %join
large:
  %b = call ptr @malloc(i64 64)
  br label %join
join:
  %p = phi ptr [ %a, %small ], [ %b, %large ]
  store i32 1, ptr %p
  call void @free(ptr %p)
  ret void
}

; CHECK-LABEL: @or_the_callers(
; CHECK: store i32 1, ptr %p
define void @or_the_callers(i1 %c, ptr %given) {
  %a = call ptr @malloc(i64 8)
  %p = select i1 %c, ptr %a, ptr %given
  store i32 1, ptr %p
  call void @free(ptr %a)
  ret void
}

; CHECK-LABEL: @result_unread_on_unwinding(
; CHECK-NOT: malloc
; CHECK: store ptr null, ptr %result
define void @result_unread_on_unwinding(ptr noalias dead_on_unwind %result) {
  %a = call ptr @malloc(i64 8)
  store ptr %a, ptr %result
  call void @may_throw()
  store ptr null, ptr %result
  call void @free(ptr %a)
  ret void
}

; CHECK-LABEL: @result_read_on_unwinding(
; CHECK: store ptr %a, ptr %result
define void @result_read_on_unwinding(ptr noalias %result) {
  %a = call ptr @malloc(i64 8)
  store ptr %a, ptr %result
  call void @may_throw()
  store ptr null, ptr %result
  call void @free(ptr %a)
  ret void
}

; LLVM itself leaves this behind. It must not become a read at a made-up address.
; CHECK-LABEL: @read_after_release(
; CHECK: malloc
; CHECK-NOT: phi
; CHECK: ret
define i32 @read_after_release() {
  %a = call ptr @malloc(i64 8)
  call void @free(ptr %a)
  %stale = load i32, ptr %a
  ret i32 %stale
}
