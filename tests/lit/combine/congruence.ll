; Equal values round loops, and values that only look equal.
; RUN: %opt -passes=dde-combine -S %s | FileCheck %s
; RUN: %opt -passes='dde-combine<no-congruence>' -S %s | FileCheck %s --check-prefix=OFF
; RUN: %opt -passes='dde-combine<quick>' -S %s | FileCheck %s --check-prefix=QUICK

declare i1 @more()
declare void @use(...)
declare i32 @pure(i32) nounwind willreturn memory(none)

; CHECK-LABEL: @twins(
; CHECK: %a = phi
; CHECK-NEXT: %a.next = mul nuw i32 %a, %x
; CHECK: @use(i32 %a.next, i32 %a.next, i1 %less, i1 %less)
; OFF-LABEL: @twins(
; OFF: @use(i32 %a.next, i32 %b.next, i1 %less, i1 %greater)
; QUICK-LABEL: @twins(
; QUICK: %first = getelementptr i8
; QUICK: @use(i32 %a.next, i32 %a.next, i1 %less, i1 %less)
; QUICK: ret ptr %second
define ptr @twins(i32 %seed, i32 %x, ptr %p) {
entry:
  br label %loop
loop:
  %a = phi i32 [ %seed, %entry ], [ %a.next, %loop ]
  %b = phi i32 [ %seed, %entry ], [ %b.next, %loop ]
  %a.next = mul nuw nsw i32 %a, %x
  %gap = sub i32 %a, %b
  %same = add i32 %b, %gap
  %b.next = mul nuw i32 %x, %same
  %less = icmp slt i32 %a, %x
  %greater = icmp sgt i32 %x, %b
  %first = getelementptr inbounds i8, ptr %p, i32 %a
  call void (...) @use(i32 %a.next, i32 %b.next, i1 %less, i1 %greater)
  call void (...) @use(ptr %first)
  %again = call i1 @more()
  br i1 %again, label %loop, label %exit
exit:
  %second = getelementptr i8, ptr %p, i32 %a
  ret ptr %second
}

; CHECK-LABEL: @look_alikes(
; CHECK: @use(i32 %x.y, i32 %y.x, ptr %byte, ptr %word, i32 %once, i32 %twice, i1 %is.number, i1 %less, i1 %greater)
define void @look_alikes(i32 %x, i32 %y, ptr %p, float %f) {
  %x.y = sub i32 %x, %y
  %y.x = sub i32 %y, %x
  %byte = getelementptr i8, ptr %p, i32 %x
  %word = getelementptr i32, ptr %p, i32 %x
  %once = freeze i32 %x
  %twice = freeze i32 %x
  %is.number = fcmp oeq float %f, %f
  %less = icmp slt i32 %x, %y
  %greater = icmp slt i32 %y, %x
  call void (...) @use(i32 %x.y, i32 %y.x, ptr %byte, ptr %word, i32 %once, i32 %twice, i1 %is.number, i1 %less, i1 %greater)
  ret void
}

; CHECK-LABEL: @loads(
; CHECK: %first = load i32, ptr %p, align 4{{$}}
; CHECK: @use(i32 %first, i32 %first, float %real, i32 %after)
define void @loads(ptr %p, ptr %q) {
  %first = load i32, ptr %p, !range !{i32 0, i32 8}
  %second = load i32, ptr %p
  %real = load float, ptr %p
  store i32 0, ptr %q
  %after = load i32, ptr %p
  call void (...) @use(i32 %first, i32 %second, float %real, i32 %after)
  ret void
}

; CHECK-LABEL: @sanitized(
; CHECK: @use(i32 %first, i32 %second)
define void @sanitized(ptr %p) sanitize_thread {
  %first = load i32, ptr %p
  %second = load i32, ptr %p
  call void (...) @use(i32 %first, i32 %second)
  ret void
}

; The phi stands for the last product, so neither arm may keep a flag that the last one lacks.
; CHECK-LABEL: @phi_stands_in(
; CHECK: %left.sum = add i32
; CHECK: %left.product = mul i32
; CHECK: %right.sum = add i32
; CHECK: ret i32 %either
define i32 @phi_stands_in(i1 %c, i32 %x, i32 %y) {
entry:
  br i1 %c, label %left, label %right
left:
  %left.sum = add nsw i32 %x, %y
  %left.product = mul nsw i32 %left.sum, %y
  br label %join
right:
  %right.sum = add nuw i32 %x, %y
  %right.product = mul i32 %right.sum, %y
  br label %join
join:
  %either = phi i32 [ %left.product, %left ], [ %right.product, %right ]
  %sum = add i32 %x, %y
  %product = mul i32 %sum, %y
  ret i32 %product
}

; CHECK-LABEL: @equal_pointers(
; CHECK: store i32 0, ptr %q
define void @equal_pointers(ptr %p, ptr %q) {
entry:
  %same = icmp eq ptr %p, %q
  br i1 %same, label %then, label %exit
then:
  store i32 0, ptr %q
  br label %exit
exit:
  ret void
}

; CHECK-LABEL: @vector_of_addresses(
; CHECK: ret <2 x ptr> %both
define <2 x ptr> @vector_of_addresses(ptr %p) {
  %both = getelementptr i8, ptr %p, <2 x i64> zeroinitializer
  ret <2 x ptr> %both
}

; One addition, made once, is not worth an edit beside the loop.
; CHECK-LABEL: @small_find(
; CHECK-NOT: %same
; QUICK-LABEL: @small_find(
; QUICK: %same = add
define i32 @small_find(i32 %x) {
entry:
  %same = add i32 %x, 0
  br label %loop
loop:
  %a = phi i32 [ %x, %entry ], [ %a.next, %loop ]
  %a.next = mul i32 %a, %a
  %again = call i1 @more()
  br i1 %again, label %loop, label %exit, !prof !{!"branch_weights", i32 1000, i32 1}
exit:
  ret i32 %a
}
