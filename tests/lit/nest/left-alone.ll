; Functions whose loops may not be reshaped.
; RUN: %opt -passes=dde-nest -S %s | diff - <(%opt -S %s)
; RUN: sed 's/() convergent/()/' %s | %opt -passes=dde-nest -pass-remarks=dde -disable-output 2>&1 | count 1

; The loop carries a value of a target's own type.
declare void @take(target("aarch64.svcount"))
define void @target_type(ptr noalias %seen, ptr %v, i64 %n, target("aarch64.svcount") %s, target("aarch64.svcount") %t) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %k = phi target("aarch64.svcount") [ %s, %entry ], [ %t, %latch ]
  %old = load i64, ptr %seen
  %new = add i64 %old, %i
  store i64 %new, ptr %seen
  %c = icmp eq i64 %new, 77
  br i1 %c, label %call, label %latch
call:
  call void @take(target("aarch64.svcount") %k)
  br label %latch
latch:
  %i.next = add i64 %i, 1
  %done = icmp eq i64 %i.next, %n
  br i1 %done, label %end, label %loop
end:
  ret void
}

; Threads in different rounds would meet at the call.
declare void @vote() convergent
define void @convergent(ptr noalias %seen, ptr %v, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %old = load i64, ptr %seen
  %new = add i64 %old, %i
  store i64 %new, ptr %seen
  %c = icmp eq i64 %new, 77
  br i1 %c, label %call, label %latch
call:
  call void @vote()
  br label %latch
latch:
  %i.next = add i64 %i, 1
  %done = icmp eq i64 %i.next, %n
  br i1 %done, label %end, label %loop
end:
  ret void
}
