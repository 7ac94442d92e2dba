; Blocks that meet in a phi go together, unless other memory meets them there.
; RUN: %opt -passes=dde-objects -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare noalias ptr @malloc(i64) allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"
declare void @free(ptr allocptr nocapture) allockind("free") "alloc-family"="malloc"
declare noalias ptr @calloc(i64, i64) allockind("alloc,zeroed") allocsize(0, 1) "alloc-family"="malloc"
declare noalias ptr @_Znwm(i64) allockind("alloc,uninitialized") allocsize(0) "alloc-family"="_Znwm"
declare void @_ZdlPv(ptr allocptr) allockind("free") "alloc-family"="_Znwm"
declare void @fill(ptr) nounwind willreturn nosync nofree memory(argmem: readwrite)
declare i32 @personality(...)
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

; CHECK-LABEL: @result_may_be_seen(
; CHECK: store ptr %a, ptr %result
define void @result_may_be_seen(ptr noalias dead_on_unwind %result) {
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

; CHECK-LABEL: @filled_by_a_call(
; CHECK-NOT: {{invoke|call}}
; CHECK: resume
define void @filled_by_a_call() personality ptr @personality {
  %a = invoke ptr @_Znwm(i64 8) to label %made unwind label %pad
made:
  call void @fill(ptr %a)
  call void @_ZdlPv(ptr %a)
  ret void
pad:
  %caught = landingpad { ptr, i32 } cleanup
  resume { ptr, i32 } %caught
}

; CHECK-LABEL: @or_a_low_address(
; CHECK: store i32 1, ptr %p
define void @or_a_low_address(i1 %c) {
  %a = call ptr @malloc(i64 8)
  %p = select i1 %c, ptr %a, ptr inttoptr (i64 1024 to ptr)
  store i32 1, ptr %p
  call void @free(ptr %a)
  ret void
}

; CHECK-LABEL: @or_a_null_that_is_valid(
; CHECK: store i32 1, ptr %p
define void @or_a_null_that_is_valid(i1 %c) null_pointer_is_valid {
  %a = call ptr @malloc(i64 8)
  %p = select i1 %c, ptr %a, ptr null
  store i32 1, ptr %p
  call void @free(ptr %a)
  ret void
}

; CHECK-LABEL: @product_may_overflow(
; CHECK: @calloc
define i1 @product_may_overflow(i64 %count, i1 %c) {
  %a = call ptr @calloc(i64 %count, i64 8)
  %p = select i1 %c, ptr %a, ptr null
  %failed = icmp eq ptr %p, null
  call void @free(ptr %a)
  ret i1 %failed
}

; CHECK-LABEL: @size_depends_on_another(
; CHECK-NOT: call
; CHECK: ret void
define void @size_depends_on_another(i1 %c, i1 %d) {
  %a = call ptr @malloc(i64 4)
  %b = call ptr @malloc(i64 4) nounwind willreturn
  %s = select i1 %c, ptr %a, ptr %b
  %z = icmp eq ptr %s, null
  %n = select i1 %z, i64 4, i64 8
  %e = call ptr @malloc(i64 %n)
  %t = select i1 %d, ptr %a, ptr %e
  call void @free(ptr %t)
  ret void
  uselistorder ptr %a, { 1, 0 }
}
