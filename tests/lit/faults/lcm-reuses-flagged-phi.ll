; A fault that the plugin once had, and that must not come back:
; lcm replaces %sum by %fast, a phi of the same values that has `nnan` and so is poison for a NaN.
; The input is defined: with a NaN, the select does not choose %fast. instcombine only shows the damage.
define i32 @classify(double %x, double %y, i1 %left, i1 %finite, ptr %out) {
entry:
  br i1 %left, label %a, label %b
a:
  %sa = fadd double %x, %y
  store double %sa, ptr %out
  br label %join
b:
  %sb = fadd double %x, %y
  br label %join
join:
  %fast = phi nnan double [ %sa, %a ], [ %sb, %b ]
  %sum = fadd double %x, %y
  %kept = select i1 %finite, double %fast, double 0.0
  %slot = getelementptr double, ptr %out, i64 1
  store double %kept, ptr %slot
  %nan = fcmp uno double %sum, 0.0
  %result = zext i1 %nan to i32
  ret i32 %result
}

; RUN: %opt -passes='function(lcm,instcombine)' -verify-each %s -o input.bc
; RUN: clang -w -O1 -Xclang -disable-llvm-passes -c input.bc -o input.o
; RUN: clang -O1 %S/Inputs/lcm-reuses-flagged-phi.c input.o -o program
; RUN: ./program | FileCheck %s --match-full-lines
; CHECK: 0
; CHECK-NEXT: 1
