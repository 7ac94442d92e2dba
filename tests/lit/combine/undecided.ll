; A branch with one target decides nothing. For a true %c and an %x of 255 the result is true, though
; the other side of %pick is poison.
; RUN: %opt -passes=dde-combine -S %s | FileCheck %s
; CHECK: ret i1 %top
define i1 @undecided(i1 %c, i8 %x) {
entry:
  %t = add nuw i8 %x, 16
  %small = icmp ult i8 %t, 100
  %other = select i1 %small, i8 1, i8 90
  %pick = select i1 %c, i8 %x, i8 %other
  br i1 %c, label %next, label %next
next:
  %step = lshr i8 %pick, 4
  %top = icmp eq i8 %step, 15
  ret i1 %top
}
