; The classic examples of lazy code motion, and what must stop it.
; RUN: %opt -passes='lcm<textbook>' -S %s -o once.ll
; RUN: FileCheck %s <once.ll
; RUN: %opt -passes='lcm<textbook>' -S once.ll | diff <(tail -n +2 once.ll) <(tail -n +2 -)

declare void @use(i32) nounwind willreturn nosync memory(argmem: readwrite)
declare i1 @more() nounwind willreturn nosync memory(argmem: readwrite)
declare void @may_not_return() nounwind memory(none)

; CHECK-LABEL: @fully_redundant(
; CHECK: join:
; CHECK-NEXT: [[T:%.*]] = phi i32
; CHECK-NEXT: ret i32 [[T]]
define i32 @fully_redundant(i1 %p, i32 %b, i32 %c) {
entry:
  br i1 %p, label %left, label %right
left:
  %a = add i32 %b, %c
  call void @use(i32 %a)
  br label %join
right:
  %d = add i32 %b, %c
  call void @use(i32 %d)
  br label %join
join:
  %e = add i32 %b, %c
  ret i32 %e
}

; The new computation goes as late as it can. Only the flags of both stay.
; CHECK-LABEL: @partially_redundant(
; CHECK: left:
; CHECK-NEXT: add i32 %b, %c
; CHECK: right:
; CHECK-NEXT: call void @use(i32 0)
; CHECK-NEXT: add i32 %b, %c
; CHECK: join:
; CHECK-NEXT: [[T:%.*]] = phi i32
; CHECK-NEXT: ret i32 [[T]]
define i32 @partially_redundant(i1 %p, i32 %b, i32 %c) {
entry:
  br i1 %p, label %left, label %right
left:
  %a = add nsw i32 %b, %c
  call void @use(i32 %a)
  br label %join
right:
  call void @use(i32 0)
  br label %join
join:
  %d = add nuw i32 %b, %c
  ret i32 %d
}

; CHECK-LABEL: @loop_invariant(
; CHECK: add i32 %b, %c
; CHECK-NEXT: mul i32
; CHECK-NEXT: br label %loop
; CHECK-NOT: {{add|mul}}
; CHECK: ret void
define void @loop_invariant(i32 %b, i32 %c) {
entry:
  br label %loop
loop:
  %a = add i32 %b, %c
  %twice = mul i32 %a, 2
  call void @use(i32 %twice)
  %more = call i1 @more()
  br i1 %more, label %loop, label %done
done:
  ret void
}

; The first complication: only the edge is a place for the computation.
; CHECK-LABEL: @critical_edge(
; CHECK: right:
; CHECK-NEXT: br i1 %q, label %right.join, label %other
; CHECK: right.join:
; CHECK-NEXT: add i32 %b, %c
; CHECK: join:
; CHECK-NEXT: phi i32
define i32 @critical_edge(i1 %p, i1 %q, i32 %b, i32 %c) {
entry:
  br i1 %p, label %left, label %right
left:
  %a = add i32 %b, %c
  call void @use(i32 %a)
  br label %join
right:
  br i1 %q, label %join, label %other
join:
  %d = add i32 %b, %c
  ret i32 %d
other:
  ret i32 0
}

; The second complication: any new computation would lengthen some path.
; CHECK-LABEL: @needs_duplication(
; CHECK-NOT: phi
; CHECK: below:
; CHECK-NEXT: %d = add i32 %b, %c
define i32 @needs_duplication(i1 %p, i1 %q, i32 %b, i32 %c) {
entry:
  br i1 %p, label %left, label %join
left:
  %a = add i32 %b, %c
  call void @use(i32 %a)
  br label %join
join:
  br i1 %q, label %below, label %other
below:
  %d = add i32 %b, %c
  ret i32 %d
other:
  ret i32 0
}

; CHECK-LABEL: @reload_after_store(
; CHECK: store i32 0, ptr %q
; CHECK-NEXT: load i32, ptr %p
; CHECK: join:
; CHECK-NEXT: phi i32
define i32 @reload_after_store(i1 %c, ptr %p, ptr %q) {
entry:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br i1 %c, label %write, label %join
write:
  store i32 0, ptr %q
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @below_a_call_that_may_not_return(
; CHECK: call void @may_not_return()
; CHECK-NEXT: %d = udiv
define i32 @below_a_call_that_may_not_return(i1 %p, i32 %b, i32 %c) {
entry:
  br i1 %p, label %left, label %join
left:
  %a = udiv i32 %b, %c
  call void @use(i32 %a)
  br label %join
join:
  call void @may_not_return()
  %d = udiv i32 %b, %c
  ret i32 %d
}

; CHECK-LABEL: @below_a_loop_that_may_not_end(
; CHECK: done:
; CHECK-NEXT: %d = udiv
define i32 @below_a_loop_that_may_not_end(i1 %p, i32 %b, i32 %c) {
entry:
  br i1 %p, label %left, label %loop
left:
  %a = udiv i32 %b, %c
  call void @use(i32 %a)
  br label %loop
loop:
  %more = call i1 @more()
  br i1 %more, label %loop, label %done
done:
  %d = udiv i32 %b, %c
  ret i32 %d
}
