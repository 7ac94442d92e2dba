; A round moves one link of a chain. The legality tests in ../ddpde run pde too.
; RUN: %opt -passes='pde<rounds=1>' -S %s | FileCheck %s --check-prefix=ONE
; RUN: %opt -passes='pde<rounds=2>' -S %s | FileCheck %s --check-prefix=TWO
; RUN: %opt -passes='pde<rounds=3>' -S %s | diff - <(%opt -passes='ddpde<textbook>' -S %s)
; RUN: %opt -passes='pde<rounds=0>' -S %s | diff - <(opt -S %s)
; RUN: %opt -passes=pde -pass-remarks-analysis=dde -disable-output %s 2>&1 | FileCheck %s

; ONE: load
; ONE-NEXT: br i1
; TWO: getelementptr
; TWO-NEXT: br i1
; The last round finds nothing to do.
; CHECK: reached a fixed point in 4 rounds

define i32 @chain(i1 %c, ptr %r) {
entry:
  %x = getelementptr i8, ptr %r, i64 4
  %y = load i32, ptr %x
  %z = add i32 %y, 1
  br i1 %c, label %use, label %skip
use:
  ret i32 %z
skip:
  ret i32 0
}
