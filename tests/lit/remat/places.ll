; Where the copies stand, and what the debug records say afterwards.
; RUN: %S/../Inputs/readable %s | %opt -passes=dde-remat -S | FileCheck %s

declare void @use(ptr)
declare i32 @next()
declare i32 @__CxxFrameHandler3(...)

; CHECK-LABEL: @folded_and_passed(
; CHECK:      entry:
; CHECK-NEXT:   br label %loop
; CHECK:      passed:
; CHECK-NEXT:   [[A:%.*]] = getelementptr i8, ptr %p, i64 8
; CHECK-NEXT:   call void @use(ptr [[A]])
; CHECK:      folded:
; CHECK-NEXT:   [[B:%.*]] = getelementptr i8, ptr %p, i64 8
; CHECK-NEXT:   store i32 0, ptr [[B]]
define void @folded_and_passed(ptr %p) {
entry:
  %field = getelementptr i8, ptr %p, i64 8
  br label %loop
loop:
  %op = call i32 @next()
  switch i32 %op, label %loop [i32 0, label %exit
                               i32 1, label %passed
                               i32 2, label %folded], !prof !0
passed:
  call void @use(ptr %field)
  br label %loop
folded:
  store i32 0, ptr %field
  br label %loop
exit:
  ret void
}

; A pad must come first in its block.
; CHECK-LABEL: @operand_of_a_pad(
; CHECK:      entry:
; CHECK-NEXT:   %field = getelementptr i8, ptr %p, i64 8
define void @operand_of_a_pad(ptr %p) personality ptr @__CxxFrameHandler3 {
entry:
  %field = getelementptr i8, ptr %p, i64 8
  br label %loop
loop:
  %op = invoke i32 @next() to label %test unwind label %dispatch
test:
  %done = icmp eq i32 %op, 0
  br i1 %done, label %exit, label %loop
dispatch:
  %switch = catchswitch within none [label %handler] unwind to caller
handler:
  %pad = catchpad within %switch [ptr %field]
  catchret from %pad to label %loop
exit:
  ret void
}

; CHECK-LABEL: @described(
; CHECK:      first:
; CHECK-NEXT:   [[A:%.*]] = getelementptr i8, ptr %p, i64 8
; CHECK:        {{#dbg_value.|dbg.value.metadata }}ptr [[A]],
; CHECK:      second:
; CHECK-NEXT:   [[B:%.*]] = getelementptr i8, ptr %p, i64 8
; CHECK:        {{#dbg_value.|dbg.value.metadata }}ptr [[B]],
define void @described(ptr %p) !dbg !4 {
entry:
  %field = getelementptr i8, ptr %p, i64 8
  br label %loop
loop:
  %op = call i32 @next()
  switch i32 %op, label %loop [i32 0, label %exit
                               i32 1, label %first
                               i32 2, label %second], !prof !0
first:
  call void @use(ptr %field)
    #dbg_value(ptr %field, !5, !DIExpression(), !6)
  br label %loop
second:
  call void @use(ptr %field)
    #dbg_value(ptr %field, !5, !DIExpression(), !6)
  br label %loop
exit:
  ret void
}

!llvm.module.flags = !{!1}
!llvm.dbg.cu = !{!2}

!0 = !{!"branch_weights", i32 1000, i32 10, i32 1, i32 1}
!1 = !{i32 2, !"Debug Info Version", i32 3}
!2 = distinct !DICompileUnit(language: DW_LANG_C99, file: !3, emissionKind: FullDebug)
!3 = !DIFile(filename: "places.c", directory: "")
!4 = distinct !DISubprogram(name: "described", file: !3, unit: !2, type: !DISubroutineType(types: !{}), spFlags: DISPFlagDefinition)
!5 = !DILocalVariable(name: "field", scope: !4)
!6 = !DILocation(line: 1, scope: !4)
