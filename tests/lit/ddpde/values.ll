; Which computations, loads and calls sink to the branch that needs them, and what stops them.
; RUN: %opt -passes='ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s

@counter = global i32 0
declare void @use(...)
declare void @unknown()
declare i32 @pure(i32) memory(none) nounwind willreturn
declare i32 @reads(ptr) memory(argmem: read) nounwind willreturn
declare i32 @may_loop(i32) memory(none) nounwind
declare i32 @may_throw(i32) memory(none) willreturn
declare i32 @writes(ptr) memory(argmem: write) nounwind willreturn
declare void @free(ptr allocptr nocapture) allockind("free") "alloc-family"="malloc"

; CHECK-LABEL: @arithmetic(
; CHECK-NOT: mul nsw i32
; CHECK: use:
; CHECK: mul nsw i32
; CHECK: skip:
; CHECK-NOT: mul nsw i32
; CHECK: ret
define void @arithmetic(i1 %c, i32 %a) {
entry:
  %v = mul nsw i32 %a, %a
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; Sinking adds no path, so what may trap sinks too.
; CHECK-LABEL: @division(
; CHECK-NOT: sdiv i32
; CHECK: use:
; CHECK: sdiv i32
; CHECK: skip:
; CHECK-NOT: sdiv i32
; CHECK: ret
define void @division(i1 %c, i32 %a, i32 %b) {
entry:
  %v = sdiv i32 %a, %b
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @address(
; CHECK-NOT: getelementptr inbounds
; CHECK: use:
; CHECK: getelementptr inbounds
; CHECK: skip:
; CHECK-NOT: getelementptr inbounds
; CHECK: ret
define void @address(i1 %c, ptr %p, i64 %i) {
entry:
  %v = getelementptr inbounds i32, ptr %p, i64 %i
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(ptr %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @cast(
; CHECK-NOT: fptosi
; CHECK: use:
; CHECK: fptosi
; CHECK: skip:
; CHECK-NOT: fptosi
; CHECK: ret
define void @cast(i1 %c, double %d) {
entry:
  %v = fptosi double %d to i32
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @used_at_home(
; CHECK: mul i32
; CHECK: br i1 %c
define void @used_at_home(i1 %c, i32 %a) {
entry:
  %v = mul i32 %a, %a
  call void (...) @use(i32 %v)
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; Two copies of a freeze could pick different values.
; CHECK-LABEL: @frozen(
; CHECK: freeze i32
; CHECK: br i1 %c
define void @frozen(i1 %c, i32 %a) {
entry:
  %v = freeze i32 %a
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @past_other_memory(
; CHECK-NOT: load i32
; CHECK: use:
; CHECK: load i32
; CHECK: skip:
; CHECK-NOT: load i32
; CHECK: ret
define void @past_other_memory(i1 %c, ptr noalias %p, ptr %q) {
entry:
  %v = load i32, ptr %p
  store i32 0, ptr %q
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @clobbered(
; CHECK: load i32
; CHECK-NOT: load
; CHECK: store i32 0
define void @clobbered(i1 %c, ptr %p, ptr %q) {
entry:
  %v = load i32, ptr %p
  store i32 0, ptr %q
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @before_a_call(
; CHECK: load i32
; CHECK: br i1 %c
define void @before_a_call(i1 %c, ptr %p) {
entry:
  %v = load i32, ptr %p
  call void @unknown()
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @before_free(
; CHECK: load i32
; CHECK: br i1 %c
define void @before_free(i1 %c, ptr %p) {
entry:
  %v = load i32, ptr %p
  call void @free(ptr %p)
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @before_the_end_of_life(
; CHECK: load i32
; CHECK: br i1 %c
define void @before_the_end_of_life(i1 %c) {
entry:
  %p = alloca i32
  %v = load i32, ptr %p
  call void @llvm.lifetime.end.p0(i64 4, ptr %p)
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @before_stackrestore(
; CHECK: load i32
; CHECK: br i1 %c
define void @before_stackrestore(i1 %c, ptr noalias %p, ptr %top) {
entry:
  %v = load i32, ptr %p
  call void @llvm.stackrestore.p0(ptr %top)
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; A fence stores nothing, and blocks all the same.
; CHECK-LABEL: @before_a_fence(
; CHECK: load i32
; CHECK: br i1 %c
define void @before_a_fence(i1 %c, ptr noalias %p) {
entry:
  %v = load i32, ptr %p
  fence release
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @is_volatile(
; CHECK: load volatile
; CHECK: br i1 %c
define void @is_volatile(i1 %c, ptr %p) {
entry:
  %v = load volatile i32, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @is_atomic(
; CHECK: load atomic
; CHECK: br i1 %c
define void @is_atomic(i1 %c, ptr %p) {
entry:
  %v = load atomic i32, ptr %p unordered, align 4
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; Its alias scope holds for one instance only.
; CHECK-LABEL: @before_a_new_scope(
; CHECK: load i32
; CHECK: br i1 %c
define void @before_a_new_scope(i1 %c, ptr %p) {
entry:
  %v = load i32, ptr %p, !alias.scope !0
  call void @llvm.experimental.noalias.scope.decl(metadata !0)
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; A sanitizer must see the access on every path.
; CHECK-LABEL: @sanitized(
; CHECK: load i32
; CHECK: br i1 %c
define void @sanitized(i1 %c, ptr %p) sanitize_address {
entry:
  %v = load i32, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @pure_call(
; CHECK-NOT: call i32 @pure
; CHECK: use:
; CHECK: call i32 @pure
; CHECK: skip:
; CHECK-NOT: call i32 @pure
; CHECK: ret
define void @pure_call(i1 %c, i32 %a) {
entry:
  %v = call i32 @pure(i32 %a)
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @reading_call(
; CHECK-NOT: call i32 @reads
; CHECK: use:
; CHECK: call i32 @reads
; CHECK: skip:
; CHECK-NOT: call i32 @reads
; CHECK: ret
define void @reading_call(i1 %c, ptr noalias %p) {
entry:
  %v = call i32 @reads(ptr %p)
  store i32 0, ptr @counter
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @reading_call_clobbered(
; CHECK: call i32 @reads
; CHECK: br i1 %c
define void @reading_call_clobbered(i1 %c, ptr %p) {
entry:
  %v = call i32 @reads(ptr %p)
  call void @unknown()
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @call_that_may_loop(
; CHECK: call i32 @may_loop
; CHECK: br i1 %c
define void @call_that_may_loop(i1 %c, i32 %a) {
entry:
  %v = call i32 @may_loop(i32 %a)
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @call_that_may_throw(
; CHECK: call i32 @may_throw
; CHECK: br i1 %c
define void @call_that_may_throw(i1 %c, i32 %a) {
entry:
  %v = call i32 @may_throw(i32 %a)
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @call_that_writes(
; CHECK: call i32 @writes
; CHECK: br i1 %c
define void @call_that_writes(i1 %c, ptr %p) {
entry:
  %v = call i32 @writes(ptr %p)
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @convergent_call(
; CHECK: call i32 @pure
; CHECK: br i1 %c
define void @convergent_call(i1 %c, i32 %a) {
entry:
  %v = call i32 @pure(i32 %a) convergent
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @noduplicate_call(
; CHECK: call i32 @pure
; CHECK: br i1 %c
define void @noduplicate_call(i1 %c, i32 %a) {
entry:
  %v = call i32 @pure(i32 %a) noduplicate
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @nomerge_call(
; CHECK: call i32 @pure
; CHECK: br i1 %c
define void @nomerge_call(i1 %c, i32 %a) {
entry:
  %v = call i32 @pure(i32 %a) nomerge
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @call_with_a_bundle(
; CHECK: call i32 @pure
; CHECK: br i1 %c
define void @call_with_a_bundle(i1 %c, i32 %a) {
entry:
  %v = call i32 @pure(i32 %a) [ "tag"() ]
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @assembly(
; CHECK: call i32 asm
; CHECK: br i1 %c
define void @assembly(i1 %c, i32 %a) {
entry:
  %v = call i32 asm "", "=r,0"(i32 %a) memory(none) nounwind willreturn
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; The thread may change at a suspend point.
; CHECK-LABEL: @coroutine(
; CHECK: mul i32
; CHECK: br i1 %c
define void @coroutine(i1 %c, i32 %a) presplitcoroutine {
entry:
  %v = mul i32 %a, %a
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @strict_floating_point(
; CHECK: mul i32
; CHECK: br i1 %c
define void @strict_floating_point(i1 %c, i32 %a) strictfp {
entry:
  %v = mul i32 %a, %a
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v) strictfp
  ret void
skip:
  ret void
}

!0 = !{!1}
!1 = distinct !{!1, !2}
!2 = distinct !{!2}
