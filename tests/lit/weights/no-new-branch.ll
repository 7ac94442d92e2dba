; The back end splits a branch on `a | b` in two if one side is likelier than 80%. That would be a new
; branch on `a`, so a guess stays below.
; LLVM: 19 20 21 22
; RUN: %opt -passes=dde-weights -S %s -o weighed.ll
; RUN: FileCheck %s < weighed.ll
; RUN: jumps() { llc -O2 "$1" -o - | grep -cE '^\s+j(n?e|a|b|ae|be)\s'; }
; RUN: test $(jumps weighed.ll) = 1
; RUN: sed -E 's/i32 [0-9]+, i32 [0-9]+\}/i32 1, i32 99}/' weighed.ll > lopsided.ll
; RUN: test $(jumps lopsided.ll) = 2

target triple = "x86_64-unknown-linux-gnu"

declare void @report_error()

; CHECK: !{!"branch_weights", i32 {{[67][0-9][0-9]}}, i32 {{[23][0-9][0-9]}}}
define i32 @either(i64 %a, i64 %b, ptr %p) {
  %first = icmp ne i64 %a, 3
  %second = icmp ugt i64 %b, 5
  %any = or i1 %first, %second
  br i1 %any, label %good, label %bad
bad:
  call void @report_error()
  ret i32 -1
good:
  %x = load i32, ptr %p
  ret i32 %x
}
