; A memset of run-time length, and a guard that may skip the loop that overwrites it.
; RUN: %opt -passes=dde-adce -verify-each -S %s | FileCheck %s

; CHECK-LABEL: @moves_to_the_skipping_side(
; CHECK-NEXT:  entry:
; CHECK-NEXT:    br i1 %skip, label %entry.exit, label %loop
; CHECK:       entry.exit:
; CHECK-NEXT:    call void @llvm.memset
define void @moves_to_the_skipping_side(ptr %p, i64 %n, i1 %skip, ptr %q) {
entry:
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 %n, i1 false)
  br i1 %skip, label %exit, label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr inbounds i8, ptr %p, i64 %i
  store i8 1, ptr %at
  %next = add nuw i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop
exit:
  ret void
}

; CHECK-LABEL: @not_past_a_store(
; CHECK-NEXT:  entry:
; CHECK-NEXT:    call void @llvm.memset
define void @not_past_a_store(ptr %p, i64 %n, i1 %skip, ptr %q) {
entry:
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 %n, i1 false)
  store i8 5, ptr %q
  br i1 %skip, label %exit, label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr inbounds i8, ptr %p, i64 %i
  store i8 1, ptr %at
  %next = add nuw i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop
exit:
  ret void
}

declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
