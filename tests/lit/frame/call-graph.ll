; It is a module pass wherever the pipeline has a place for one, and then the copy follows its original.
; RUN: %opt -passes='globaldce,dde-frame<limit=1>' -verify-each -S %s | FileCheck %s --check-prefix=AFTER
; RUN: DDE_PASSES=dde-bind,dde-frame,instsimplify %opt -passes='default<O2>' -print-pipeline-passes \
; RUN:   -disable-output %s | grep -F 'dde-bind),dde-frame,function(instsimplify'
; AFTER: define i64 @scaled(
; AFTER: define internal i64 @scaled.slow(
;
; It also runs amid function passes, but no function may be added during a walk of the call graph.
; RUN: %opt -passes='function(instsimplify,dde-frame,loop(indvars))' -S %s | FileCheck %s
; RUN: %opt -passes=dde-frame -verify-each -S %s | FileCheck %s
; RUN: %opt -passes='cgscc(function(dde-frame))' -pass-remarks-missed=dde -S %s 2>&1 | FileCheck %s --check-prefix=WALK
; WALK: left scaled whole: it is met in a walk of the call graph
; WALK-NOT: .slow

target triple = "x86_64-unknown-linux-gnu"

declare void @report()

; CHECK: define internal i64 @scaled.slow(i64 %0, i64 %1, i64 %2)
; CHECK: define i64 @scaled(
; CHECK: tail call i64 @scaled.slow(i64 %a, i64 %b, i64 %c)
define i64 @scaled(i64 %a, i64 %b, i64 %c) {
entry:
  %odd = icmp eq i64 %a, 0
  br i1 %odd, label %rare, label %rest, !prof !0
rare:
  call void @report()
  br label %rest
rest:
  %product = mul i64 %a, %b
  %sum = add i64 %product, %c
  ret i64 %sum
}

!0 = !{!"branch_weights", i32 1, i32 100}
