; Blocks that must stay whole.
; RUN: %opt -passes='dde-selects<guess>' -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

; The back end would branch on %m if it came from another block.
; CHECK-LABEL: @joined_mask(
; CHECK-NOT: br i1
; CHECK: ret double
define double @joined_mask(i64 %x, i64 %y, ptr %out, double %s, double %a, double %b) {
  %below = fcmp olt double %s, %a
  %above = fcmp ogt double %s, %b
  %m = and i1 %below, %above
  %c = icmp eq i64 %y, 1, !dde.branched !{}
  %d = sdiv i64 %x, %y
  %r = select i1 %c, i64 0, i64 %d
  store i64 %r, ptr %out
  %picked = select i1 %m, double %a, double %b
  ret double %picked
}

; CHECK-LABEL: @lone_mask(
; CHECK: br i1
define double @lone_mask(i64 %x, i64 %y, ptr %out, double %s, double %a, double %b) {
  %m = fcmp olt double %s, %a
  %c = icmp eq i64 %y, 1, !dde.branched !{}
  %d = sdiv i64 %x, %y
  %r = select i1 %c, i64 0, i64 %d
  store i64 %r, ptr %out
  %picked = select i1 %m, double %a, double %b
  ret double %picked
}

; The sum both feeds the select and uses it.
; CHECK-LABEL: @never_reached(
; CHECK: %r = select
define void @never_reached(i64 %x, i64 %y) {
  ret void
dead:
  %c = icmp eq i64 %y, 1, !dde.branched !{}
  %d = sdiv i64 %x, %y
  %r = select i1 %c, i64 0, i64 %sum
  %sum = add i64 %d, %r
  ret void
}
