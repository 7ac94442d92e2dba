; A loop that the vectoriser has written keeps LLVM's odds.
; RUN: %opt -passes=dde-weights -S %s | FileCheck %s --check-prefix=VECTORISED
; RUN: sed 's/llvm.loop.isvectorized/other/' %s | %opt -passes=dde-weights -S | FileCheck %s --check-prefix=PLAIN

declare void @report_error()

; VECTORISED-NOT: br i1 %is_null, {{.*}} !prof
; PLAIN: br i1 %is_null, {{.*}} !prof
define void @f(ptr %items, i64 %count) {
entry:
  br label %loop
loop:
  %at = phi i64 [ 0, %entry ], [ %next, %latch ]
  %place = getelementptr ptr, ptr %items, i64 %at
  %item = load ptr, ptr %place
  %is_null = icmp eq ptr %item, null
  br i1 %is_null, label %missing, label %latch
missing:
  call void @report_error()
  br label %latch
latch:
  %next = add i64 %at, 1
  %is_last = icmp eq i64 %next, %count
  br i1 %is_last, label %exit, label %loop, !llvm.loop !0
exit:
  ret void
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.isvectorized", i32 1}
