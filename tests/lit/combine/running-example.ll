; Click's running example: x is 2 only if x was not 1. It takes constants and reachability together.
; RUN: %opt -passes=dde-combine -S %s | FileCheck %s
; RUN: %opt -passes='dde-combine<no-congruence;no-ranges>' -S %s | FileCheck %s
; RUN: %opt -passes='dde-combine<no-reachability;no-congruence>' -S %s | FileCheck %s --check-prefix=ALONE
; RUN: %opt -passes='dde-combine<no-constants;no-congruence>' -S %s | FileCheck %s --check-prefix=ALONE
; Nor does it help to take turns.
; RUN: %opt -S %s -passes='dde-combine<no-reachability>,dde-combine<no-constants>,dde-combine<no-reachability>,dde-combine<no-constants>' | FileCheck %s --check-prefix=ALONE
; RUN: %opt -passes=dde-combine -pass-remarks=dde -disable-output %s 2>&1 | FileCheck %s --check-prefix=REMARK
; RUN: %opt -passes='dde-combine<limit=1>' -S %s | FileCheck %s --check-prefix=LIMIT
; RUN: %opt -passes='dde-combine<budget=0>' -pass-remarks-missed=dde -S %s 2>&1 | FileCheck %s --check-prefixes=BUDGET,ALONE

; CHECK-NOT: change:
; CHECK: ret i32 1
; BUDGET: it needs more than budget=0
; ALONE: change:
; ALONE: ret i32 %x3
; REMARK: this phi is always 1
; REMARK: removed the branch to block change, which is never taken
; LIMIT: %differs = icmp ne i32 1, 1
; LIMIT: ret i32 %x3

declare i1 @read()

define i32 @example() {
entry:
  br label %loop
loop:
  %x1 = phi i32 [ 1, %entry ], [ %x3, %latch ]
  %differs = icmp ne i32 %x1, 1
  br i1 %differs, label %change, label %latch
change:
  br label %latch
latch:
  %x3 = phi i32 [ 2, %change ], [ %x1, %loop ]
  %again = call i1 @read()
  br i1 %again, label %loop, label %exit
exit:
  ret i32 %x3
}
