; Stores to memory that the caller or another thread can see.
; RUN: %opt -passes='ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s

declare void @use(ptr)
declare void @quiet() memory(argmem: readwrite) nounwind willreturn nosync
declare void @may_throw() memory(argmem: readwrite) willreturn nosync
declare void @may_loop() memory(argmem: readwrite) nounwind nosync
declare void @may_sync() memory(argmem: readwrite) nounwind willreturn
declare void @free(ptr allocptr nocapture) allockind("free") "alloc-family"="malloc"
declare i32 @personality(...)

; CHECK-LABEL: @overwritten(
; CHECK-NOT: store i32 %a
; CHECK: use:
; CHECK: store i32 %a
; CHECK: skip:
; CHECK-NOT: store i32 %a
; CHECK: ret
define void @overwritten(i1 %c, ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  call void @quiet()
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @overwritten_by_memset(
; CHECK-NOT: store i32 %a
; CHECK: use:
; CHECK: store i32 %a
; CHECK: skip:
; CHECK-NOT: store i32 %a
; CHECK: ret
define void @overwritten_by_memset(i1 %c, ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  ret void
}

; CHECK-LABEL: @freed(
; CHECK-NOT: store i32 %a
; CHECK: use:
; CHECK: store i32 %a
; CHECK: skip:
; CHECK-NOT: store i32 %a
; CHECK: ret
define void @freed(i1 %c, ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  call void @free(ptr %p)
  ret void
}

; The caller sees it if the call unwinds.
; CHECK-LABEL: @before_unwinding(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @before_unwinding(i1 %c, ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  call void @may_throw()
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @before_a_call_that_may_not_return(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @before_a_call_that_may_not_return(i1 %c, ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  call void @may_loop()
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @before_a_call_that_may_synchronise(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @before_a_call_that_may_synchronise(i1 %c, ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  call void @may_sync()
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @before_a_release(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @before_a_release(i1 %c, ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  fence release
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @read_under_another_name(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @read_under_another_name(ptr %p, i32 %a, ptr %q) {
entry:
  store i32 %a, ptr %p
  %v = load i32, ptr %q
  %c = icmp ne i32 %v, 0
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @is_volatile(
; CHECK: store volatile
; CHECK: br i1 %c
define void @is_volatile(i1 %c, ptr %p, i32 %a) {
entry:
  store volatile i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @is_atomic(
; CHECK: store atomic
; CHECK: br i1 %c
define void @is_atomic(i1 %c, ptr %p, i32 %a) {
entry:
  store atomic i32 %a, ptr %p unordered, align 4
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @sanitized(
; CHECK: store i32 %a
; CHECK: br i1 %c
define void @sanitized(i1 %c, ptr %p, i32 %a) sanitize_thread {
entry:
  store i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %p)
  ret void
skip:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @partly_overwritten(
; CHECK: skip:
; CHECK-NEXT: store i32 %a
; CHECK-NEXT: store i16 0
define void @partly_overwritten(i1 %c, ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  br i1 %c, label %use, label %skip
use:
  ret void
skip:
  store i16 0, ptr %p
  ret void
}

; The read is told apart from the later store by its type, but not from the earlier one.
; CHECK-LABEL: @read_with_its_own_type(
; CHECK: store i32 %a
; CHECK-NEXT: load i32
define i32 @read_with_its_own_type(ptr %p, ptr %q, i32 %a) {
entry:
  store i32 %a, ptr %p, !tbaa !3
  br label %next
next:
  %v = load i32, ptr %q, !tbaa !3
  store float 0.0, ptr %p, !tbaa !4
  ret i32 %v
}

; An exception of another type skips the landing pad, and the caller sees the first store.
; CHECK-LABEL: @before_an_invoke(
; CHECK: store i32 %a
; CHECK-NEXT: invoke
define void @before_an_invoke(ptr %p, i32 %a) personality ptr @personality {
entry:
  store i32 %a, ptr %p
  invoke void @may_throw() to label %done unwind label %handler
done:
  store i32 0, ptr %p
  ret void
handler:
  %caught = landingpad { ptr, i32 } catch ptr @use
  ret void
}

; CHECK-LABEL: @before_a_musttail_call(
; CHECK: store i32 %a
; CHECK-NEXT: musttail call
; CHECK-NEXT: ret void
declare void @harmless(ptr, i32) memory(none) nounwind willreturn
define void @before_a_musttail_call(ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  br label %next
next:
  musttail call void @harmless(ptr %p, i32 %a)
  ret void
}

; Another thread may wait for the store.
; CHECK-LABEL: @before_an_endless_loop(
; CHECK: store i32 %a
define void @before_an_endless_loop(ptr %p, i32 %a) {
entry:
  store i32 %a, ptr %p
  br label %spin
spin:
  br label %spin
}

; The store of the next turn has the same operands, and another address.
; CHECK-LABEL: @address_changes_round_the_loop(
; CHECK: loop:
; CHECK: store i32 %a, ptr %p
; CHECK: br label %loop
define void @address_changes_round_the_loop(ptr %start, ptr %end, i32 %a) {
entry:
  br label %loop
loop:
  %p = phi ptr [ %start, %entry ], [ %next, %latch ]
  store i32 %a, ptr %p
  %next = getelementptr i32, ptr %p, i64 1
  %more = icmp ne ptr %next, %end
  br i1 %more, label %latch, label %done
latch:
  br label %loop
done:
  ret void
}

; CHECK-LABEL: @join(
; CHECK-NOT: store
; CHECK: done:
; CHECK-NEXT: [[V:%.*]] = phi i32
; CHECK-NEXT: store i32 [[V]], ptr %p, align 2
define void @join(i1 %c, ptr %p, i32 %a, i32 %b) {
entry:
  br i1 %c, label %left, label %right
left:
  store i32 %a, ptr %p, align 2
  br label %done
right:
  store i32 %b, ptr %p, align 4
  br label %done
done:
  ret void
}

; CHECK-LABEL: @extreme_offsets(
; CHECK: store i32 1
; CHECK: store i32 2
define void @extreme_offsets(ptr %p) {
entry:
  %high = getelementptr i8, ptr %p, i64 9223372036854775807
  %low = getelementptr i8, ptr %p, i64 -9223372036854775808
  store i32 1, ptr %high
  br label %next
next:
  store i32 2, ptr %low
  ret void
}

; No path may gain a store.
; CHECK-LABEL: @one_side_only(
; CHECK: left:
; CHECK-NEXT: store i32 %a
; CHECK-NOT: store
; CHECK: ret void
define void @one_side_only(i1 %c, ptr %p, i32 %a) {
entry:
  br i1 %c, label %left, label %done
left:
  store i32 %a, ptr %p
  br label %done
done:
  ret void
}

!0 = !{!"types"}
!1 = !{!"int", !0, i64 0}
!2 = !{!"float", !0, i64 0}
!3 = !{!1, !1, i64 0}
!4 = !{!2, !2, i64 0}
