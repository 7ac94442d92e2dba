; The first maximum is poison for a large %a, and the second is not.
; LLVM: 22
; RUN: %opt -passes=dde-reuse -S %s | diff - <(%opt -S %s)
declare i32 @llvm.smax.i32(i32, i32)
define i32 @swapped(i32 %a, i32 %n) {
entry:
  br label %first
first:
  %i = phi i32 [ 0, %entry ], [ %i.next, %first ]
  %x = call i32 @llvm.smax.i32(i32 range(i32 0, 10) %a, i32 %i)
  %i.next = add i32 %i, 1
  %i.done = icmp eq i32 %i.next, %n
  br i1 %i.done, label %between, label %first
between:
  br label %second
second:
  %j = phi i32 [ 0, %between ], [ %j.next, %second ]
  %y = call i32 @llvm.smax.i32(i32 range(i32 0, 10) %j, i32 %a)
  %j.next = add i32 %j, 1
  %j.done = icmp eq i32 %j.next, %n
  br i1 %j.done, label %done, label %second
done:
  ret i32 %y
}
