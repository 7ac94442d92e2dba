; A constant comes to a phi from a block that can hold nothing but its `catchswitch`.
; RUN: %opt -passes='dde-widen<late>' -S %s | FileCheck %s
target triple = "x86_64-pc-windows-msvc"
target datalayout = "e-m:w-i64:64-n8:16:32:64-S128"

declare void @may_throw()
declare void @use(i64)
declare i32 @__CxxFrameHandler3(...)

; CHECK: phi i64 [ -3, %dispatch ], [ 9, %catch ]
; CHECK-NOT: sext
define void @cleanup() personality ptr @__CxxFrameHandler3 {
entry:
  invoke void @may_throw() to label %exit unwind label %dispatch
dispatch:
  %switch = catchswitch within none [label %catch] unwind label %cleanup
catch:
  %pad = catchpad within %switch [ptr null, i32 64, ptr null]
  invoke void @may_throw() [ "funclet"(token %pad) ] to label %caught unwind label %cleanup
caught:
  catchret from %pad to label %exit
cleanup:
  %state = phi i16 [ -3, %dispatch ], [ 9, %catch ]
  %inner = cleanuppad within none []
  %index = sext i16 %state to i64
  call void @use(i64 %index) [ "funclet"(token %inner) ]
  cleanupret from %inner unwind to caller
exit:
  ret void
}
