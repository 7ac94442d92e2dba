; A select on poison is harmless, but a branch is not.
; RUN: %opt -passes='dde-regions<new-branches>' -verify-each -S %s | FileCheck %s
; CHECK: [[FROZEN:%.*]] = freeze i1 %c
; CHECK: br i1 [[FROZEN]]

define i32 @chosen(i32 %n, i1 %c) mustprogress {
entry:
  br label %loop
loop:
  %i = phi i32 [ 1, %entry ], [ %i.next, %loop ]
  %i.next = mul i32 %i, 3
  %done = icmp ugt i32 %i.next, %n
  br i1 %done, label %end, label %loop
end:
  %r = select i1 %c, i32 %i, i32 0
  ret i32 %r
}
