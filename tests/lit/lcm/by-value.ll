; Loads, stores, calls and arithmetic that are redundant on the common path, by value.
; RUN: %opt -passes='lcm<no-cost>' -S %s | FileCheck %s
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

declare void @use(i32) nounwind willreturn nosync memory(argmem: readwrite)
declare void @clobber()
declare void @may_not_return() nounwind memory(none)
declare i32 @reads(ptr) nounwind willreturn memory(read)
declare noalias ptr @malloc(i64) nounwind willreturn allockind("alloc,uninitialized") allocsize(0) memory(inaccessiblemem: readwrite) "alloc-family"="malloc"
declare void @llvm.experimental.noalias.scope.decl(metadata)

; CHECK-LABEL: @load(
; CHECK: call void @clobber()
; CHECK-NEXT: load i32, ptr %p
; CHECK: join:
; CHECK-NEXT: phi i32
; CHECK-NEXT: ret
define i32 @load(i1 %c, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  call void @clobber()
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @stored_value(
; CHECK: join:
; CHECK-NEXT: phi i32 {{.*}}[ %x, %common ]
; CHECK-NEXT: ret
define i32 @stored_value(i1 %c, ptr %p, i32 %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  store i32 %x, ptr %p
  br label %join
rare:
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @stored_as_another_type(
; CHECK: join:
; CHECK-NEXT: %second = load
define i32 @stored_as_another_type(i1 %c, ptr %p, float %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  store float %x, ptr %p
  br label %join
rare:
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @address_through_phi(
; CHECK: rare:
; CHECK-NEXT: [[AT:%.*]] = getelementptr i8, ptr %q, i64 4
; CHECK-NEXT: load i32, ptr [[AT]]
; CHECK: join:
; CHECK-NEXT: phi i32
; CHECK-NEXT: ret
define i32 @address_through_phi(i1 %c, ptr %p, ptr %q) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %at = getelementptr i32, ptr %p, i64 1
  store i32 1, ptr %at
  br label %join
rare:
  br label %join
join:
  %base = phi ptr [ %p, %common ], [ %q, %rare ]
  %field = getelementptr inbounds i8, ptr %base, i64 4
  %v = load i32, ptr %field
  ret i32 %v
}

; The store through %r may touch the address that %field stands for.
; CHECK-LABEL: @translated_address_is_clobbered(
; CHECK: join:
; CHECK: %v = load
define i32 @translated_address_is_clobbered(i1 %c, ptr %p, ptr %q, i64 %i) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %at = getelementptr i8, ptr %p, i64 4
  store i32 1, ptr %at
  %r = getelementptr i32, ptr %p, i64 %i
  store i32 2, ptr %r
  br label %join
rare:
  br label %join
join:
  %base = phi ptr [ %p, %common ], [ %q, %rare ]
  %field = getelementptr inbounds i8, ptr %base, i64 4
  %v = load i32, ptr %field
  ret i32 %v
}

; CHECK-LABEL: @partly_overwritten(
; CHECK: join:
; CHECK-NEXT: %second = load
define i32 @partly_overwritten(i1 %c, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  %byte = getelementptr i8, ptr %p, i64 3
  store i8 0, ptr %byte
  br label %join
rare:
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @neighbour_overwritten(
; CHECK: join:
; CHECK-NEXT: phi i32
define i32 @neighbour_overwritten(i1 %c, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  %byte = getelementptr i8, ptr %p, i64 4
  store i8 0, ptr %byte
  br label %join
rare:
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @fence(
; CHECK: join:
; CHECK-NEXT: %second = load
define i32 @fence(i1 %c, ptr noalias %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  fence acquire
  br label %join
rare:
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @volatile(
; CHECK: join:
; CHECK-NEXT: %second = load volatile
define i32 @volatile(i1 %c, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  br label %join
join:
  %second = load volatile i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @errno(
; CHECK: join:
; CHECK-NEXT: %second = load
define i32 @errno(i1 %c, ptr %p, ptr %out) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  %block = call ptr @malloc(i64 8)
  br label %join
rare:
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; The scopes tell the store from the load only until they are declared anew.
; CHECK-LABEL: @new_scope(
; CHECK: join:
; CHECK: %second = load
define i32 @new_scope(i1 %c, ptr %p, ptr %q) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  store i32 0, ptr %q, !noalias !2
  br label %join
rare:
  br label %join
join:
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %second = load i32, ptr %p, !alias.scope !2
  ret i32 %second
}

; CHECK-LABEL: @sanitized(
; CHECK: join:
; CHECK-NEXT: %second = load
define i32 @sanitized(i1 %c, ptr %p) sanitize_address {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @may_fault(
; CHECK: call void @may_not_return()
; CHECK-NEXT: %second = load
define i32 @may_fault(i1 %c, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  br label %join
join:
  call void @may_not_return()
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @metadata_of_both(
; CHECK: %first = load i32, ptr %p, align 4{{$}}
; CHECK: join:
; CHECK-NEXT: phi i32
define i32 @metadata_of_both(i1 %c, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p, !range !1
  br label %join
rare:
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @call(
; CHECK: rare:
; CHECK-NEXT: call i32 @reads(ptr %p)
; CHECK: join:
; CHECK-NEXT: phi i32
; CHECK-NEXT: ret
define i32 @call(i1 %c, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = call i32 @reads(ptr %p)
  br label %join
rare:
  br label %join
join:
  %second = call i32 @reads(ptr %p)
  ret i32 %second
}

; CHECK-LABEL: @call_after_store(
; CHECK: join:
; CHECK-NEXT: %second = call
define i32 @call_after_store(i1 %c, ptr %p, ptr %q) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = call i32 @reads(ptr %p)
  store i32 %first, ptr %q
  br label %join
rare:
  br label %join
join:
  %second = call i32 @reads(ptr %p)
  ret i32 %second
}

; CHECK-LABEL: @call_through_phi_after_store(
; CHECK: join:
; CHECK: %second = call
define i32 @call_through_phi_after_store(i1 %c, ptr %p, ptr %q) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = call i32 @reads(ptr %p)
  store i32 %first, ptr %p
  br label %join
rare:
  br label %join
join:
  %r = phi ptr [ %p, %common ], [ %q, %rare ]
  %second = call i32 @reads(ptr %r)
  ret i32 %second
}

; CHECK-LABEL: @chain(
; CHECK: %sum = add i32 %a, %b
; CHECK: rare:
; CHECK-NEXT: add i32
; CHECK-NEXT: mul i32
; CHECK: join:
; CHECK-NEXT: phi i32
; CHECK-NEXT: ret
define i32 @chain(i1 %c, i32 %a, i32 %b) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %sum = add nsw i32 %a, %b
  %product = mul i32 %sum, 7
  call void @use(i32 %product)
  br label %join
rare:
  br label %join
join:
  %again = add i32 %b, %a
  %result = mul i32 %again, 7
  ret i32 %result
}

; CHECK-LABEL: @not_commutative(
; CHECK: join:
; CHECK-NEXT: %again = sub
define i32 @not_commutative(i1 %c, i32 %a, i32 %b) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = sub i32 %a, %b
  call void @use(i32 %first)
  br label %join
rare:
  br label %join
join:
  %again = sub i32 %b, %a
  ret i32 %again
}

; CHECK-LABEL: @store_of_what_is_there(
; CHECK: rare:
; CHECK-NEXT: store i32 %x, ptr %p
; CHECK: join:
; CHECK-NEXT: ret
define i32 @store_of_what_is_there(i1 %c, ptr %p, i32 %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %old = load i32, ptr %p
  br label %join
rare:
  br label %join
join:
  %new = phi i32 [ %old, %common ], [ %x, %rare ]
  store i32 %new, ptr %p
  ret i32 0
}

; CHECK-LABEL: @store_below_a_read(
; CHECK: %seen = load
; CHECK-NEXT: store i32 %new
define i32 @store_below_a_read(i1 %c, ptr %p, ptr %q, i32 %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %old = load i32, ptr %p
  br label %join
rare:
  br label %join
join:
  %new = phi i32 [ %old, %common ], [ %x, %rare ]
  %seen = load i32, ptr %q
  store i32 %new, ptr %p
  ret i32 %seen
}

; CHECK-LABEL: @store_of_another_type(
; CHECK: join:
; CHECK: store i32 %x, ptr %p
define i32 @store_of_another_type(i1 %c, ptr %p, i32 %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  store i32 %x, ptr %p, !tbaa !5
  br label %join
rare:
  br label %join
join:
  store i32 %x, ptr %p, !tbaa !6
  ret i32 0
}

; The search for the last `xor` passes a call that is already gone.
; CHECK-LABEL: @past_a_removed_call(
; CHECK-COUNT-1: xor
; CHECK-NEXT: call i32 @reads
; CHECK-NEXT: add
; CHECK-NEXT: ret
define i32 @past_a_removed_call(ptr %p, i32 %x) {
  %a = xor i32 %x, 1
  %first = call i32 @reads(ptr %p)
  %second = call i32 @reads(ptr %p)
  %b = xor i32 %x, 1
  %sum = add i32 %second, %b
  ret i32 %sum
}

!0 = !{!"branch_weights", i32 100, i32 1}
!1 = !{i32 0, i32 10}
!2 = !{!3}
!3 = distinct !{!3, !4}
!4 = distinct !{!4}
!5 = !{!7, !7, i64 0}
!6 = !{!8, !8, i64 0}
!7 = !{!"one", !9}
!8 = !{!"other", !9}
!9 = !{!"root"}
