; Code that moves to another block does not take its line along, or a debugger and a sample profile
; would show that line on the wrong paths. Code that stays keeps its line. debugify numbers the
; instructions' lines in order, so each line belongs to one block.
; RUN: for pass in $(%opt -passes=dde-variants -disable-output /dev/null | cut -f 1); do
; RUN:   %opt -passes="debugify,function($pass),check-debugify" -S %s -o after.ll 2>report
; RUN:   grep 'CheckModuleDebugify: PASS' report
; RUN:   awk -f %S/Inputs/lines.awk after.ll after.ll | FileCheck %s
; RUN: done

declare void @use(i32)
declare void @report(ptr)

; With a body, so that a call to it could be inlined and must keep a scope.
define i32 @pure(i32 %x) nounwind willreturn memory(none) {
  ret i32 %x
}

; CHECK-LABEL: @sinks(
; CHECK: br i1 {{.*}} line 7{{$}}
; CHECK-NOT: line {{[2-7]$}}
; CHECK: call void @use{{.*}} line 8{{$}}
; CHECK-NOT: line {{[2-7]$}}
; CHECK: ret void
define void @sinks(i1 %c, i32 %x, ptr noalias %p) {
entry:
  %local = alloca i32
  %loaded = load i32, ptr %p
  %quotient = udiv i32 %loaded, %x
  %v = call i32 @pure(i32 %quotient)
  store i32 %x, ptr %local
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  call void @report(ptr %local)
  br label %done
done:
  ret void
}

; CHECK-LABEL: @hoists(
; CHECK-NOT: line 17{{$}}
; CHECK: br {{.*}} line 12{{$}}
; CHECK-NOT: line 17{{$}}
; CHECK: phi
; CHECK: call void @use{{.*}} line 18{{$}}
define void @hoists(i32 %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  %other = xor i32 %next, %n
  %invariant = mul i32 %x, %x
  call void @use(i32 %invariant)
  call void @use(i32 %other)
  br i1 %more, label %loop, label %done
done:
  ret void
}

!0 = !{!"branch_weights", i32 1, i32 1000}
