; Which branches a path decides, and which blocks it may have a copy of.
; RUN: %opt -passes='dde-thread<no-cost>' -S %s | FileCheck %s

declare void @first()
declare void @second()
declare void @together() convergent

; Each edge knows how the two compare.
; CHECK-LABEL: @pair(
; CHECK:       br i1
; CHECK-NOT:   br i1
; CHECK:       ret void
define void @pair(i32 %a, i32 %b) {
entry:
  %less = icmp slt i32 %a, %b
  br i1 %less, label %side, label %join
side:
  call void @first()
  br label %join
join:
  %not.less = icmp sle i32 %b, %a
  br i1 %not.less, label %yes, label %no
yes:
  call void @second()
  br label %no
no:
  ret void
}

; Each edge knows whether the pointer is null.
; CHECK-LABEL: @null(
; CHECK:       br i1
; CHECK-NOT:   br i1
; CHECK:       ret void
define void @null(ptr %p) {
entry:
  %has = icmp ne ptr %p, null
  br i1 %has, label %side, label %join
side:
  call void @first()
  br label %join
join:
  %lacks = icmp eq ptr %p, null
  br i1 %lacks, label %yes, label %no
yes:
  call void @second()
  br label %no
no:
  ret void
}

; A signed order says nothing of the unsigned one.
; CHECK-LABEL: @other_order(
; CHECK:      side:
; CHECK-NEXT:   call void @first()
; CHECK-NEXT:   br label %join
define void @other_order(i32 %a, i32 %b) {
entry:
  %less = icmp slt i32 %a, %b
  br i1 %less, label %side, label %join
side:
  call void @first()
  br label %join
join:
  %below = icmp ult i32 %a, %b
  br i1 %below, label %yes, label %no
yes:
  call void @second()
  br label %no
no:
  ret void
}

; If the sum is poison, its frozen value may be anything.
; CHECK-LABEL: @frozen(
; CHECK:      side:
; CHECK-NEXT:   call void @first()
; CHECK-NEXT:   br label %join
define void @frozen(i32 %a) {
entry:
  %positive = icmp sgt i32 %a, 0
  br i1 %positive, label %side, label %join
side:
  call void @first()
  br label %join
join:
  %sum = add nsw i32 %a, 1
  %any = freeze i32 %sum
  %test = icmp sgt i32 %any, 0
  %again = icmp eq i32 %any, 5
  br i1 %test, label %yes, label %no
yes:
  call void @second()
  br label %no
no:
  ret void
}

; Threads that came by both edges must meet in one call.
; CHECK-LABEL: @convergent(
; CHECK:      side:
; CHECK-NEXT:   call void @first()
; CHECK-NEXT:   br label %join
define void @convergent(i1 %c) {
entry:
  br i1 %c, label %side, label %join
side:
  call void @first()
  br label %join
join:
  call void @together()
  br i1 %c, label %yes, label %no
yes:
  call void @second()
  br label %no
no:
  ret void
}

; Nothing is copied at -Os.
; CHECK-LABEL: @small(
; CHECK:      side:
; CHECK-NEXT:   call void @first()
; CHECK-NEXT:   br label %join
define void @small(i1 %c) optsize {
entry:
  br i1 %c, label %side, label %join
side:
  call void @first()
  br label %join
join:
  br i1 %c, label %yes, label %no
yes:
  call void @second()
  br label %no
no:
  ret void
}

; A copy of the header would be a second way into the loop.
; CHECK-LABEL: @header(
; CHECK:      entry:
; CHECK-NEXT:   br label %loop
define void @header(i1 %c) {
entry:
  br label %loop
loop:
  %is.first = phi i1 [true, %entry], [false, %latch]
  br i1 %is.first, label %once, label %latch
once:
  call void @first()
  br label %latch
latch:
  br i1 %c, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: @cases(
; CHECK:     br i1 %c
; CHECK-NOT: switch
; CHECK:     ret void
define void @cases(i1 %c) {
entry:
  br i1 %c, label %side, label %join
side:
  br label %join
join:
  %kind = phi i32 [7, %entry], [2, %side]
  switch i32 %kind, label %exit [i32 1, label %exit
                                 i32 2, label %two]
two:
  call void @second()
  br label %exit
exit:
  ret void
}
