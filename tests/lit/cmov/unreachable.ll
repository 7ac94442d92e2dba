; Where no path leads, a value may be its own operand.
; RUN: %opt -passes=dde-cmov -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

; CHECK: select i1 %c, i8 %own, i8 %a, !unpredictable
define i8 @cycle(i1 %c, i8 %a) {
  ret i8 0
dead:
  %own = freeze i8 %own
  %picked = select i1 %c, i8 %own, i8 %a
  ret i8 %picked
}
