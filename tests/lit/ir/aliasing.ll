; Memory that is read or written under another name, in part, or on a later round.
; RUN: %S/Inputs/each-pass %plugin %s
target triple = "x86_64-unknown-linux-gnu"

@global = global i64 0
declare void @use(i32)
declare void @report(ptr)
declare void @may_not_return() nounwind memory(none)
declare ptr @identity(ptr) nounwind willreturn memory(none)
declare void @initialize(ptr nocapture initializes((0, 8))) nounwind willreturn

; The store after the use comes back round the loop.
; CHECK-LABEL: @clobbered_by_back_edge(
; CHECK: load i32
; CHECK: br
define void @clobbered_by_back_edge(i1 %c, ptr noalias %p, i32 %n) {
entry:
  %v = load i32, ptr %p
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %rare, label %latch, !prof !0
rare:
  call void @use(i32 %v)
  br label %latch
latch:
  store i32 %i, ptr %p
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; The load may fault, so it stays below the call that may never return.
; CHECK-LABEL: @load_after_guard(
; CHECK: load i32
; CHECK-NOT: load i32
; CHECK: call void @may_not_return
; CHECK: load i32
define i32 @load_after_guard(i1 %c, ptr %p) {
entry:
  br i1 %c, label %join, label %usual, !prof !0
usual:
  %early = load i32, ptr %p
  br label %join
join:
  %y = phi i32 [ 0, %entry ], [ %early, %usual ]
  call void @may_not_return()
  %late = load i32, ptr %p
  %v = add i32 %y, %late
  ret i32 %v
}

; The store writes back what was loaded, but two bytes further on.
; CHECK-LABEL: @overlapping_write_back(
; CHECK: store i32
; CHECK: load i32
define i32 @overlapping_write_back(ptr %p) {
  %old = load i32, ptr %p, align 1
  %further = getelementptr i8, ptr %p, i64 2
  store i32 %old, ptr %further, align 1
  %new = load i32, ptr %p, align 1
  ret i32 %new
}

; The round before loaded from this address, but has written to memory since.
; CHECK-LABEL: @stale_neighbour(
; CHECK: phi
; CHECK-COUNT-2: load i32
define void @stale_neighbour(ptr %p, ptr %q, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %next = add nuw nsw i64 %i, 1
  %here = getelementptr inbounds i32, ptr %p, i64 %i
  %there = getelementptr inbounds i32, ptr %p, i64 %next
  %a = load i32, ptr %here
  %b = load i32, ptr %there
  %sum = add i32 %a, %b
  store i32 %sum, ptr %q
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; CHECK-LABEL: @read_through_result(
; CHECK: store i32 1
; CHECK: load i32
define i32 @read_through_result() {
  %local = alloca i32
  store i32 1, ptr %local
  %alias = call ptr @identity(ptr %local)
  %v = load i32, ptr %alias
  ret i32 %v
}

; The callee may read the global before it initialises its argument.
; CHECK-LABEL: @initialised_later(
; CHECK: store i64 1
; CHECK: call void @initialize
define void @initialised_later() {
  store i64 1, ptr @global
  call void @initialize(ptr @global)
  ret void
}

; The last store's tag says nothing about who reads the first.
; CHECK-LABEL: @other_tag(
; CHECK: store i32 1
; CHECK: load i32
define i32 @other_tag(ptr %p, ptr %q) {
  store i32 1, ptr %p, !tbaa !4
  %v = load i32, ptr %q, !tbaa !4
  store float 2.0, ptr %p, !tbaa !5
  ret i32 %v
}

; The scopes hold within one round. The store may hit what the next round loads.
; CHECK-LABEL: @scope_of_one_round(
; CHECK: phi
; CHECK-COUNT-2: load i32
; CHECK: store i32
define void @scope_of_one_round(ptr %p, ptr %q, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  call void @llvm.experimental.noalias.scope.decl(metadata !8)
  %next = add nuw nsw i64 %i, 1
  %from = getelementptr inbounds i32, ptr %p, i64 %i
  %to = getelementptr inbounds i32, ptr %p, i64 %next
  %v = load i32, ptr %from, !alias.scope !8
  %ahead = load i32, ptr %to
  %w = add i32 %v, 1
  store i32 %w, ptr %q, !noalias !8
  %more = icmp ult i32 %ahead, %w
  br i1 %more, label %loop, label %done
done:
  ret void
}

; Nor do they hold from one declaration of the scope to the next.
; CHECK-LABEL: @scope_declared_again(
; CHECK: load i32
; CHECK: store i32 1
define void @scope_declared_again(i1 %c, ptr %p, ptr %q) {
entry:
  call void @llvm.experimental.noalias.scope.decl(metadata !8)
  %v = load i32, ptr %p, !alias.scope !8
  call void @llvm.experimental.noalias.scope.decl(metadata !8)
  store i32 1, ptr %q, !noalias !8
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; A sanitizer must see the accesses that the source makes.
; CHECK-LABEL: @sanitized(
; CHECK: load i32
; CHECK: store i32 1
; CHECK: br i1
define void @sanitized(i1 %c, ptr noalias %p, ptr noalias %q) sanitize_address {
entry:
  %v = load i32, ptr %p
  store i32 1, ptr %q
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  store i32 2, ptr %q
  br label %done
done:
  ret void
}

; Sizes and offsets at the limits of 64 bits, and of none at all.
; CHECK-LABEL: @extreme_sizes(
; CHECK: call void @report
define void @extreme_sizes(i1 %c, ptr %p) {
entry:
  %huge = alloca [1152921504606846975 x i8]
  %none = alloca {}
  %small = alloca [16 x i8]
  call void @llvm.memset.p0.i64(ptr %huge, i8 0, i64 1152921504606846975, i1 false)
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 -1, i1 false)
  call void @llvm.memset.p0.i64(ptr %small, i8 0, i64 0, i1 false)
  call void @llvm.memset.p0.i32(ptr %small, i8 0, i32 16, i1 false)
  call void @llvm.memcpy.inline.p0.p0.i64(ptr %small, ptr %p, i64 8, i1 false)
  store {} zeroinitializer, ptr %none
  %top = getelementptr i8, ptr %small, i64 9223372036854775807
  %bottom = getelementptr i8, ptr %small, i64 -9223372036854775808
  %end = getelementptr i8, ptr %p, i64 9223372036854775804
  store i64 1, ptr %end
  store i64 1, ptr %huge
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @report(ptr %huge)
  call void @report(ptr %none)
  store i64 1, ptr %top
  store i64 1, ptr %bottom
  call void @llvm.memset.p0.i64(ptr %top, i8 0, i64 9223372036854775807, i1 false)
  call void @report(ptr %small)
  br label %done
done:
  ret void
}

!0 = !{!"branch_weights", i32 1, i32 1000}
!1 = !{!"root"}
!2 = !{!"int", !1, i64 0}
!3 = !{!"float", !1, i64 0}
!4 = !{!2, !2, i64 0}
!5 = !{!3, !3, i64 0}
!6 = distinct !{!6}
!7 = distinct !{!7, !6}
!8 = !{!7}
