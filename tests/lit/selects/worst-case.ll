; In a short loop or function, a branch must pay even if it is mispredicted half of the time.
; RUN: %opt -passes=dde-selects -S %s | FileCheck %s --check-prefixes=CHECK,CAUTIOUS
; RUN: %opt -passes='dde-selects<guess>' -S %s | FileCheck %s --check-prefixes=CHECK,GUESS

target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: @flag_of_each_round(
; CAUTIOUS: select
; GUESS-NOT: select
; CHECK: ret
define void @flag_of_each_round(ptr %flags, i64 %x, i64 %y) {
entry:
  br label %loop
loop:
  %flag = load volatile i8, ptr %flags
  %is.set = icmp eq i8 %flag, 0, !dde.branched !{}
  %quotient = udiv i64 %x, %y
  %r = select i1 %is.set, i64 %quotient, i64 0
  store volatile i64 %r, ptr %flags
  %again = load volatile i1, ptr %flags
  br i1 %again, label %loop, label %done
done:
  ret void
}

; CHECK-LABEL: @flag_of_whole_loop(
; CHECK-NOT: select
; CHECK: ret
define void @flag_of_whole_loop(ptr %flags, i8 %flag, i64 %x, i64 %y) {
entry:
  %is.set = icmp eq i8 %flag, 0, !dde.branched !{}
  br label %loop
loop:
  %quotient = udiv i64 %x, %y
  %r = select i1 %is.set, i64 %quotient, i64 0
  store volatile i64 %r, ptr %flags
  %again = load volatile i1, ptr %flags
  br i1 %again, label %loop, label %done
done:
  ret void
}
