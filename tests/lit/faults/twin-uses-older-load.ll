; A fault that the plugin once had, and that must not come back:
; dde-reuse gives the second loop the result of the first. Both multiply by %a, but the first has
; the %a of a round earlier, from before the store.
define i32 @power(ptr %cell, ptr noalias %out, i32 %n) {
entry:
  br label %top
top:
  %again = phi i1 [ false, %entry ], [ true, %first.end ]
  %a = load i32, ptr %cell
  br i1 %again, label %second, label %change, !prof !0
change:
  store i32 3, ptr %cell
  %b = load i32, ptr %cell
  br label %first
first:
  %i = phi i32 [ 0, %change ], [ %i.next, %first ]
  %x = phi i32 [ %b, %change ], [ %x.next, %first ]
  %x.next = mul i32 %x, %a
  %i.next = add i32 %i, 1
  %i.done = icmp eq i32 %i.next, %n
  br i1 %i.done, label %first.end, label %first
first.end:
  store i32 %x.next, ptr %out
  br label %top
second:
  %j = phi i32 [ 0, %top ], [ %j.next, %second ]
  %y = phi i32 [ %a, %top ], [ %y.next, %second ]
  %y.next = mul i32 %y, %a
  %j.next = add i32 %j, 1
  %j.done = icmp eq i32 %j.next, %n
  br i1 %j.done, label %done, label %second
done:
  ret i32 %y.next
}
!0 = !{!"branch_weights", i32 1, i32 1}

; RUN: %opt -passes='dde-reuse' -verify-each %s -o input.bc
; RUN: clang -w -O1 -Xclang -disable-llvm-passes -c input.bc -o input.o
; RUN: clang -O1 %S/Inputs/twin-uses-older-load.c input.o -o program
; RUN: ./program | FileCheck %s --match-full-lines
; RUN: %opt -passes='dde' -verify-each %s -o input.bc
; RUN: clang -w -O1 -Xclang -disable-llvm-passes -c input.bc -o input.o
; RUN: clang -O1 %S/Inputs/twin-uses-older-load.c input.o -o program
; RUN: ./program | FileCheck %s --match-full-lines
; RUN: %opt -passes='dde<all>' -verify-each %s -o input.bc
; RUN: clang -w -O1 -Xclang -disable-llvm-passes -c input.bc -o input.o
; RUN: clang -O1 %S/Inputs/twin-uses-older-load.c input.o -o program
; RUN: ./program | FileCheck %s --match-full-lines
; CHECK: 27
