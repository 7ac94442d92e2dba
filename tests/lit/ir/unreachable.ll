; Unreachable code may break the rules of dominance, and some functions never reach an exit.
; RUN: %S/Inputs/each-pass %plugin %s
target triple = "x86_64-unknown-linux-gnu"

declare void @use(i32)
declare void @report(ptr)

; Values that are their own operands, feeding reachable phis.
; CHECK-LABEL: @self_reference(
; CHECK: call void @use
define void @self_reference(i1 %c, i1 %d, i32 %x, ptr %p) {
entry:
  %local = alloca [64 x i8]
  call void @llvm.memset.p0.i64(ptr %local, i8 0, i64 64, i1 false)
  %v = udiv i32 1000, %x
  br i1 %c, label %join, label %done, !prof !0
nowhere:
  %cycle = udiv i32 1000, %cycle
  %address = getelementptr i8, ptr %address, i64 1
  %chosen = select i1 %d, ptr %chosen, ptr %local
  %a = add i32 %b, %v
  %b = add i32 %a, 1
  store i32 %b, ptr %address
  store i32 %a, ptr %chosen
  br i1 %d, label %nowhere, label %join
orphan:
  %early = load i32, ptr %local
  switch i32 %early, label %join [ i32 0, label %join
                                   i32 1, label %done ]
join:
  %y = phi i32 [ %v, %entry ], [ %cycle, %nowhere ], [ %v, %orphan ], [ %v, %orphan ]
  %q = phi ptr [ %p, %entry ], [ %address, %nowhere ], [ %local, %orphan ], [ %local, %orphan ]
  %loaded = load i32, ptr %q
  %sum = add i32 %y, %loaded
  call void @use(i32 %sum)
  call void @report(ptr %local)
  br label %done
done:
  ret void
}

; The only uses are unreachable, and one phi has no operand at all.
; CHECK-LABEL: @used_nowhere(
; CHECK: ret void
define void @used_nowhere(i32 %x) {
entry:
  %local = alloca i32
  %v = mul i32 %x, %x
  store i32 %v, ptr %local
  ret void
nowhere:
  %empty = phi i32
  call void @use(i32 %v)
  call void @use(i32 %empty)
  call void @report(ptr %local)
  unreachable
}

; No exit, and so no post-dominator.
; CHECK-LABEL: @never_returns(
; CHECK: call void @use
; CHECK-NOT: {{ret void|unreachable}}
; CHECK: {{^}}}
define void @never_returns(i1 %c, i32 %x, ptr %p) {
entry:
  %v = udiv i32 1000, %x
  store i32 1, ptr %p
  br i1 %c, label %busy, label %idle, !prof !0
busy:
  call void @use(i32 %v)
  br label %busy
idle:
  store i32 2, ptr %p
  br label %idle
}

; The outer loop must progress, but the inner one need not end.
; CHECK-LABEL: @endless_inside(
; CHECK: br i1 %c
define void @endless_inside(i1 %c) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  br label %inner
inner:
  br i1 %c, label %inner, label %latch
latch:
  %next = add nuw nsw i32 %i, 1
  %more = icmp ult i32 %next, 10
  br i1 %more, label %outer, label %done, !llvm.loop !1
done:
  ret void
}

; Branches with one target, on undef and on poison, and a switch with no case.
; CHECK-LABEL: @degenerate(
define i32 @degenerate(i1 %c, i32 %x) {
entry:
  %v = udiv i32 1000, %x
  br i1 %c, label %same, label %same, !prof !3
same:
  %copy = phi i32 [ %v, %entry ], [ %v, %entry ]
  switch i32 %x, label %undefined []
undefined:
  br i1 undef, label %poisoned, label %done
poisoned:
  switch i32 poison, label %done [ i32 0, label %trap ]
trap:
  unreachable
done:
  %result = phi i32 [ %copy, %undefined ], [ 0, %poisoned ]
  ret i32 %result
}

; CHECK-LABEL: @only_unreachable(
; CHECK: unreachable
define void @only_unreachable() !prof !4 {
  unreachable
}

!0 = !{!"branch_weights", i32 1, i32 1000}
!1 = distinct !{!1, !2}
!2 = !{!"llvm.loop.mustprogress"}
!3 = !{!"branch_weights", i32 0, i32 0}
!4 = !{!"function_entry_count", i64 0}
