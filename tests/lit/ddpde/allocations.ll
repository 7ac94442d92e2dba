; An allocation sinks past the paths that only release it.
; RUN: %opt -passes='ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=ddpde -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare void @use(ptr)
declare void @unknown()
declare void @out_of_memory() noreturn cold
declare noalias ptr @malloc(i64) #0 allockind("alloc,uninitialized") "alloc-family"="malloc"
declare noalias ptr @calloc(i64, i64) #0 allockind("alloc,zeroed") "alloc-family"="malloc"
declare noalias ptr @realloc(ptr allocptr, i64) allockind("realloc") "alloc-family"="malloc"
declare void @free(ptr allocptr nocapture) allockind("free") "alloc-family"="malloc"
declare nonnull ptr @_Znwm(i64) nobuiltin
declare void @_ZdlPv(ptr) nobuiltin nounwind
declare noalias ptr @__rust_alloc(i64, i64 allocalign) #0 allockind("alloc,uninitialized,aligned") "alloc-family"="__rust_alloc"
declare void @__rust_dealloc(ptr allocptr nocapture, i64, i64) allockind("free") "alloc-family"="__rust_alloc"

; CHECK-LABEL: @from_malloc(
; CHECK-NOT: call ptr @malloc
; CHECK: use:
; CHECK: call ptr @malloc
; CHECK: skip:
; CHECK-NOT: call ptr @malloc
; CHECK: ret
define void @from_malloc(i1 %c, i64 %n) {
entry:
  %p = call ptr @malloc(i64 %n)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; CHECK-LABEL: @from_calloc(
; CHECK-NOT: call ptr @calloc
; CHECK: use:
; CHECK: call ptr @calloc
; CHECK: skip:
; CHECK-NOT: call ptr @calloc
; CHECK: ret
define void @from_calloc(i1 %c, i64 %n) {
entry:
  %p = call ptr @calloc(i64 %n, i64 4)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; CHECK-LABEL: @new_expression(
; CHECK-NOT: call ptr @_Znwm
; CHECK: use:
; CHECK: call ptr @_Znwm
; CHECK: skip:
; CHECK-NOT: call ptr @_Znwm
; CHECK: ret
define void @new_expression(i1 %c, i64 %n) {
entry:
  %p = call ptr @_Znwm(i64 %n) builtin
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @_ZdlPv(ptr %p) builtin
  ret void
}

; Only a new-expression may be left out, not a call of the operator.
; CHECK-LABEL: @operator_new(
; CHECK: call ptr @_Znwm
; CHECK: br i1 %c
define void @operator_new(i1 %c, i64 %n) {
entry:
  %p = call ptr @_Znwm(i64 %n)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @_ZdlPv(ptr %p)
  ret void
}

; CHECK-LABEL: @from_rust(
; CHECK-NOT: call ptr @__rust_alloc
; CHECK: use:
; CHECK: call ptr @__rust_alloc
; CHECK: skip:
; CHECK-NOT: call ptr @__rust_alloc
; CHECK: ret
define void @from_rust(i1 %c, i64 %n) {
entry:
  %p = call ptr @__rust_alloc(i64 %n, i64 8)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @__rust_dealloc(ptr %p, i64 %n, i64 8)
  ret void
}

; CHECK-LABEL: @reallocation(
; CHECK: call ptr @realloc
; CHECK: br i1 %c
define void @reallocation(i1 %c, i64 %n, ptr %old) {
entry:
  %p = call ptr @realloc(ptr %old, i64 %n)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; CHECK-LABEL: @before_a_call(
; CHECK: call ptr @malloc
; CHECK: br i1 %c
define void @before_a_call(i1 %c, i64 %n) {
entry:
  %p = call ptr @malloc(i64 %n)
  call void @unknown()
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; malloc may set errno, whatever its attributes say.
; CHECK-LABEL: @before_a_write_of_errno(
; CHECK: call ptr @malloc
; CHECK-NOT: @malloc
; CHECK: store i32 0
define void @before_a_write_of_errno(i1 %c, i64 %n, ptr %errno) {
entry:
  %p = call ptr @malloc(i64 %n)
  store i32 0, ptr %errno
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; CHECK-LABEL: @before_a_read_of_errno(
; CHECK: call ptr @malloc
; CHECK: br i1 %c
define void @before_a_read_of_errno(i64 %n, ptr %errno) {
entry:
  %p = call ptr @malloc(i64 %n)
  %code = load i32, ptr %errno
  %c = icmp eq i32 %code, 0
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; CHECK-LABEL: @sanitized(
; CHECK: call ptr @malloc
; CHECK: br i1 %c
define void @sanitized(i1 %c, i64 %n) sanitize_address {
entry:
  %p = call ptr @malloc(i64 %n)
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; CHECK-LABEL: @malloc_with_its_check(
; CHECK-NOT: call ptr
; CHECK: use:
; CHECK-NEXT: %p = call ptr @malloc
; CHECK-NEXT: [[FAILED:%.*]] = icmp eq ptr %p, null
; CHECK-NEXT: br i1 [[FAILED]], label %failure,
; CHECK: skip:
; CHECK-NEXT: ret void
define void @malloc_with_its_check(i1 %c, i64 %n) {
entry:
  %p = call ptr @malloc(i64 %n)
  %failed = icmp eq ptr %p, null
  br i1 %failed, label %failure, label %success
failure:
  call void @out_of_memory()
  unreachable
success:
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; CHECK-LABEL: @rust_with_its_check(
; CHECK-NOT: call ptr
; CHECK: use:
; CHECK-NEXT: %p = call ptr @__rust_alloc
; CHECK-NEXT: [[FAILED:%.*]] = icmp eq ptr %p, null
; CHECK-NEXT: br i1 [[FAILED]], label %failure,
; CHECK: skip:
; CHECK-NEXT: ret void
define void @rust_with_its_check(i1 %c, i64 %n) {
entry:
  %p = call ptr @__rust_alloc(i64 %n, i64 8)
  %failed = icmp eq ptr %p, null
  br i1 %failed, label %failure, label %success
failure:
  call void @out_of_memory()
  unreachable
success:
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @__rust_dealloc(ptr %p, i64 %n, i64 8)
  ret void
}

; A failure must not see the store.
; CHECK-LABEL: @check_before_an_effect(
; CHECK: call ptr @malloc
; CHECK: store i64 1
; CHECK-NOT: call ptr @malloc
; CHECK: ret void
define void @check_before_an_effect(i64 %n, ptr %count, ptr %other) {
entry:
  %p = call ptr @malloc(i64 %n)
  %failed = icmp eq ptr %p, null
  br i1 %failed, label %failure, label %success
failure:
  call void @out_of_memory()
  unreachable
success:
  store i64 1, ptr %count
  %old = load i64, ptr %other
  %odd = trunc i64 %old to i1
  br i1 %odd, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; The path without the block frees null, so the call no longer promises otherwise.
; CHECK-LABEL: @one_release_for_both(
; CHECK: use:
; CHECK-NEXT: call ptr @malloc
; CHECK: [[P:%.*]] = phi ptr {{.*}}null
; CHECK-NEXT: call void @free(ptr noundef [[P]])
define void @one_release_for_both(i1 %c, i64 %n) {
entry:
  %p = call ptr @malloc(i64 %n)
  br i1 %c, label %use, label %done
use:
  call void @use(ptr %p)
  br label %done
done:
  call void @free(ptr noundef nonnull dereferenceable(1) %p)
  ret void
}

; CHECK-LABEL: @release_that_refuses_null(
; CHECK-NEXT: entry:
; CHECK-NEXT: call ptr @__rust_alloc
define void @release_that_refuses_null(i1 %c, i64 %n) {
entry:
  %p = call ptr @__rust_alloc(i64 %n, i64 8)
  br i1 %c, label %use, label %done
use:
  call void @use(ptr %p)
  br label %done
done:
  call void @__rust_dealloc(ptr %p, i64 %n, i64 8)
  ret void
}

attributes #0 = { nounwind willreturn memory(inaccessiblemem: readwrite) }
