; A `noalias` scope tells two accesses apart only if something declares it. The vectoriser's scopes have no
; declaration, so each copy of an unrolled outer loop shares them, though its checks hold for that copy alone.
; RUN: %opt -passes='dde-lcm<late;no-cost>' -S %s | FileCheck %s

; CHECK-LABEL: @declared(
; CHECK: store i32 1
; CHECK-NOT: load
; CHECK: ret i32
define i32 @declared(ptr %from, ptr %to) {
  call void @llvm.experimental.noalias.scope.decl(metadata !0)
  %before = load i32, ptr %from, !alias.scope !0
  br label %next
next:
  store i32 1, ptr %to, !noalias !0
  %after = load i32, ptr %from, !alias.scope !0
  %sum = add i32 %before, %after
  ret i32 %sum
}

; CHECK-LABEL: @undeclared(
; CHECK: store i32 1
; CHECK-NEXT: %after = load
define i32 @undeclared(ptr %from, ptr %to) {
  %before = load i32, ptr %from, !alias.scope !3
  br label %next
next:
  store i32 1, ptr %to, !noalias !3
  %after = load i32, ptr %from, !alias.scope !3
  %sum = add i32 %before, %after
  ret i32 %sum
}

declare void @llvm.experimental.noalias.scope.decl(metadata)

!0 = !{!1}
!1 = distinct !{!1, !2}
!2 = distinct !{!2}
!3 = !{!4}
!4 = distinct !{!4, !2}
