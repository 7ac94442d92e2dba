; Values carried round loops, and the duplication that some of them need.
; RUN: %opt -passes='lcm<late>' -S %s | FileCheck %s
; RUN: %opt -passes='lcm<no-duplicate>' -S %s | FileCheck %s --check-prefix=EARLY
target triple = "x86_64-unknown-linux-gnu"
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

declare void @flush(ptr)
declare void @once() noduplicate nounwind willreturn memory(none)

; Before the vectoriser has run, this loop is left to it.
; CHECK-LABEL: @previous_element(
; CHECK: load i32
; CHECK-NEXT: mul i32
; CHECK: loop:
; CHECK: %next = load i32
; CHECK-NEXT: %b = mul
; CHECK-NOT: {{load|mul}}
; CHECK: ret void
; EARLY-LABEL: @previous_element(
; EARLY: %this = load
define void @previous_element(ptr noalias %v, ptr noalias %out, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %step, %loop ]
  %at = getelementptr i32, ptr %v, i64 %i
  %this = load i32, ptr %at
  %a = mul i32 %this, %this
  %after = getelementptr i8, ptr %at, i64 4
  %next = load i32, ptr %after
  %b = mul i32 %next, %next
  %sum = add i32 %a, %b
  %to = getelementptr i32, ptr %out, i64 %i
  store i32 %sum, ptr %to
  %step = add i64 %i, 1
  %more = icmp ult i64 %step, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; The store is beside the element that this iteration loaded, but on the one that the next will load.
; CHECK-LABEL: @next_element_overwritten(
; CHECK: loop:
; CHECK: %this = load
define void @next_element_overwritten(ptr %v, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %step, %loop ]
  %at = getelementptr i32, ptr %v, i64 %i
  %this = load i32, ptr %at
  %a = mul i32 %this, %this
  %after = getelementptr i8, ptr %at, i64 4
  %next = load i32, ptr %after
  %b = mul i32 %next, %next
  %sum = add i32 %a, %b
  %low = trunc i32 %sum to i8
  store i8 %low, ptr %after
  %step = add i64 %i, 1
  %more = icmp ult i64 %step, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; A narrow index that wraps does not move by one element.
; CHECK-LABEL: @index_may_wrap(
; CHECK: loop:
; CHECK: %this = load
define i32 @index_may_wrap(ptr %v, i8 %start) {
entry:
  br label %loop
loop:
  %i = phi i8 [ %start, %entry ], [ %step, %loop ]
  %at = getelementptr i32, ptr %v, i8 %i
  %this = load i32, ptr %at
  %a = mul i32 %this, %this
  %after = getelementptr i8, ptr %at, i64 4
  %next = load i32, ptr %after
  %b = mul i32 %next, %next
  %step = add i8 %i, 1
  %more = icmp ult i32 %a, %b
  br i1 %more, label %loop, label %done
done:
  ret i32 %a
}

; The first load may not rise above the call, so the first iteration gets its own way to it.
; CHECK-LABEL: @reload_after_rare_call(
; CHECK: call void @flush
; CHECK-NEXT: load ptr, ptr %b
; CHECK: call void @flush
; CHECK-NEXT: load ptr, ptr %b
; CHECK: put:
; CHECK-NOT: load
; CHECK: ret void
; EARLY-LABEL: @reload_after_rare_call(
; EARLY: put:
; EARLY-NEXT: %items = load
define void @reload_after_rare_call(ptr %b, i64 %full, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %step, %put ]
  %is_full = icmp eq i64 %i, %full
  br i1 %is_full, label %rare, label %put, !prof !0
rare:
  call void @flush(ptr %b)
  br label %put
put:
  %items = load ptr, ptr %b, !tbaa !1
  %at = getelementptr i64, ptr %items, i64 %i
  store i64 %i, ptr %at, !tbaa !2
  %step = add i64 %i, 1
  %more = icmp ult i64 %step, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; CHECK-LABEL: @must_not_be_copied(
; CHECK: call void @once()
; CHECK-NOT: call void @once()
; CHECK: %items = load
define void @must_not_be_copied(ptr %b, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %step, %put ]
  call void @once()
  %more = icmp ult i64 %i, %n
  br i1 %more, label %put, label %done
put:
  %items = load ptr, ptr %b, !tbaa !1
  %at = getelementptr i64, ptr %items, i64 %i
  store i64 %i, ptr %at, !tbaa !2
  %step = add i64 %i, 1
  br label %loop
done:
  ret void
}

; The second complication, solved: one path into the join gets its own copy of the second test.
; CHECK-LABEL: @second_test_copied(
; CHECK-COUNT-2: br i1 %q
; CHECK: below:
; CHECK-NEXT: phi i32
; CHECK-NEXT: ret
; EARLY-LABEL: @second_test_copied(
; EARLY: %d = udiv
define i32 @second_test_copied(i1 %p, i1 %q, i32 %b, i32 %c, ptr %out) {
entry:
  br i1 %p, label %left, label %join
left:
  %a = udiv i32 %b, %c
  store i32 %a, ptr %out
  br label %join
join:
  br i1 %q, label %below, label %other
below:
  %d = udiv i32 %b, %c
  ret i32 %d
other:
  ret i32 0
}

!0 = !{!"branch_weights", i32 1, i32 100}
!1 = !{!3, !3, i64 0}
!2 = !{!4, !4, i64 0}
!3 = !{!"pointer", !5}
!4 = !{!"long", !5}
!5 = !{!"root"}
