; RUN: %opt -passes=dde-copies -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare noalias ptr @calloc(i64, i64) allockind("alloc,zeroed") allocsize(0, 1) "alloc-family"="malloc"
declare void @llvm.lifetime.start.p0(i64, ptr)
declare void @llvm.lifetime.end.p0(i64, ptr)
declare void @use(ptr)
declare void @see(i8)

; One object for both would need a longer life, and so could not share its slot with other scopes.
; CHECK-LABEL: @locals_keep_their_scopes(
; CHECK-COUNT-2: call void @llvm.lifetime.start
; CHECK-COUNT-2: call void @llvm.lifetime.end
define void @locals_keep_their_scopes(i64 %i) {
  %given = alloca [64 x i8], align 8
  %own = alloca [64 x i8], align 8
  call void @llvm.lifetime.start.p0(i64 64, ptr %given)
  %at = getelementptr i8, ptr %given, i64 %i
  store i8 1, ptr %at
  %seen = load i8, ptr %given
  call void @see(i8 %seen)
  call void @llvm.lifetime.start.p0(i64 64, ptr %own)
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %given, i64 64, i1 false)
  call void @use(ptr %own)
  call void @llvm.lifetime.end.p0(i64 64, ptr %own)
  call void @llvm.lifetime.end.p0(i64 64, ptr %given)
  ret void
}

; Once it is inlined, the argument may be the caller's own object, whose stores have another type.
; CHECK-LABEL: @source_is_a_parameter(ptr byval([64 x i8]) align 8 alignstack(32) %given)
; CHECK: memcpy
define void @source_is_a_parameter(ptr byval([64 x i8]) align 8 alignstack(32) %given) {
  %own = alloca [64 x i8], align 8
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %given, i64 64, i1 false)
  call void @use(ptr %own)
  ret void
}

; The writes keep neither their alignment nor their type.
; CHECK-LABEL: @placed(
; CHECK-NEXT: call void @use(ptr %to)
; CHECK-NEXT: memset{{.*}}(ptr align 2 %to,
; CHECK-NEXT: %at = getelementptr i64, ptr %to
; CHECK-NEXT: store i64 1, ptr %at, align 2{{$}}
; CHECK-NEXT: ret
define void @placed(ptr %to, i64 %i) {
  %own = alloca [64 x i8], align 8
  call void @llvm.memset.p0.i64(ptr align 8 %own, i8 0, i64 64, i1 false)
  %at = getelementptr i64, ptr %own, i64 %i
  store i64 1, ptr %at, align 8, !tbaa !0
  call void @use(ptr %to)
  call void @llvm.memcpy.p0.p0.i64(ptr align 2 %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @made_from_what_may_be_the_target(
; CHECK: memcpy{{.*}}(ptr %to, ptr %own
define void @made_from_what_may_be_the_target(ptr %to, ptr %from) {
  %own = alloca [64 x i8], align 8
  call void @llvm.memset.p0.i64(ptr %own, i8 0, i64 64, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 32, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @made_from_what_changes(
; CHECK: memcpy{{.*}}(ptr %to, ptr %own
define void @made_from_what_changes(ptr noalias %to, ptr %from) {
  %own = alloca [64 x i8], align 8
  call void @llvm.memset.p0.i64(ptr %own, i8 0, i64 64, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 32, i1 false)
  store i8 1, ptr %from
  store i8 1, ptr %to
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @forwarded(
; CHECK-NEXT: %at = getelementptr i64, ptr %from
; CHECK-NEXT: load i64, ptr %at, align 4
define i64 @forwarded(ptr %from, i64 %i) {
  %own = alloca [64 x i8], align 8
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr align 4 %from, i64 64, i1 false)
  %at = getelementptr i64, ptr %own, i64 %i
  %item = load i64, ptr %at, align 8
  ret i64 %item
}

; CHECK-LABEL: @source_may_change(
; CHECK: memcpy
define i64 @source_may_change(ptr %from, ptr %other, i64 %i) {
  %own = alloca [64 x i8], align 8
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 64, i1 false)
  store i8 0, ptr %other
  %at = getelementptr i64, ptr %own, i64 %i
  %item = load i64, ptr %at
  ret i64 %item
}

; CHECK-LABEL: @zeroed_or_empty(
; CHECK-NOT: memset
; CHECK: ret
define ptr @zeroed_or_empty(i64 %n, ptr %none) {
entry:
  %empty = icmp eq i64 %n, 0
  br i1 %empty, label %join, label %allocate
allocate:
  %new = call ptr @calloc(i64 %n, i64 1)
  br label %join
join:
  %p = phi ptr [ %none, %entry ], [ %new, %allocate ]
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 %n, i1 false)
  ret ptr %p
}

; CHECK-LABEL: @zeroed_or_given(
; CHECK: memset
define ptr @zeroed_or_given(i64 %n, ptr %given) {
entry:
  %small = icmp eq i64 %n, 8
  br i1 %small, label %join, label %allocate
allocate:
  %new = call ptr @calloc(i64 %n, i64 1)
  br label %join
join:
  %p = phi ptr [ %given, %entry ], [ %new, %allocate ]
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 %n, i1 false)
  ret ptr %p
}

!0 = !{!1, !1, i64 0}
!1 = !{!"long", !2, i64 0}
!2 = !{!"root"}
