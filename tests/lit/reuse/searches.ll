; A second search takes the first one's result, though it counts, or has fewer exits.
; RUN: %opt -passes=dde-reuse -verify-each -pass-remarks=dde -disable-output %s 2>&1 | FileCheck %s --implicit-check-not=remark:
; RUN: %opt -passes=dde-reuse -S %s | FileCheck %s --check-prefix=IR

; CHECK: remark: {{.*}} gave this loop the result of the same loop
; IR-LABEL: @counting(
; IR: [[COUNT:%[0-9]+]] = phi i64 {{.*}}[ 0,
; IR: add i64 [[COUNT]], 1
; IR: again:
define i64 @counting(ptr %begin, ptr %end, i32 %key) {
entry:
  br label %body
body:
  %p = phi ptr [ %begin, %entry ], [ %p.next, %test ]
  %x = load i32, ptr %p
  %hit = icmp eq i32 %x, %key
  br i1 %hit, label %again, label %test
test:
  %p.next = getelementptr i8, ptr %p, i64 4
  %p.done = icmp eq ptr %p.next, %end
  br i1 %p.done, label %none, label %body
again:
  %i = phi i64 [ 0, %body ], [ %i.next, %step ]
  %q = phi ptr [ %begin, %body ], [ %q.next, %step ]
  %y = load i32, ptr %q
  %same = icmp eq i32 %y, %key
  br i1 %same, label %found, label %step
step:
  %q.next = getelementptr i8, ptr %q, i64 4
  %i.next = add i64 %i, 1
  %q.done = icmp eq ptr %q.next, %end
  br i1 %q.done, label %none, label %again
found:
  ret i64 %i
none:
  ret i64 -1
}

; Where the first search gives up, the second must run.
; CHECK: remark: {{.*}} gave this loop the result of the same loop
; IR-LABEL: @first_gives_up(
; IR: between:
; IR-DAG: phi i1 {{.*}}[ false, %first.step ]
define ptr @first_gives_up(ptr %head, ptr %stop, i32 %key) {
entry:
  br label %first
first:
  %p = phi ptr [ %head, %entry ], [ %p.next, %first.step ]
  %p.key = getelementptr i8, ptr %p, i64 8
  %x = load i32, ptr %p.key
  %hit = icmp eq i32 %x, %key
  br i1 %hit, label %between, label %first.step
first.step:
  %p.next = load ptr, ptr %p
  %stops = icmp eq ptr %p.next, %stop
  br i1 %stops, label %between, label %first
between:
  br label %second
second:
  %q = phi ptr [ %head, %between ], [ %q.next, %second.step ]
  %q.key = getelementptr i8, ptr %q, i64 8
  %y = load i32, ptr %q.key
  %same = icmp eq i32 %y, %key
  br i1 %same, label %found, label %second.step
second.step:
  %q.next = load ptr, ptr %q
  br label %second
found:
  ret ptr %q
}

; The two first loads see different memory.
define ptr @starts_changed(ptr %list, ptr %other) {
entry:
  %head = load ptr, ptr %list
  store ptr null, ptr %other
  br label %first
first:
  %p = phi ptr [ %head, %entry ], [ %p.next, %first ]
  %p.next = load ptr, ptr %p
  %p.done = icmp eq ptr %p.next, null
  br i1 %p.done, label %between, label %first
between:
  %new.head = load ptr, ptr %list
  br label %second
second:
  %q = phi ptr [ %new.head, %between ], [ %q.next, %second ]
  %q.next = load ptr, ptr %q
  %q.done = icmp eq ptr %q.next, null
  br i1 %q.done, label %last, label %second
last:
  ret ptr %q
}

declare i32 @digest(ptr) nounwind willreturn memory(argmem: read)

; CHECK: remark: {{.*}} kept the result of a call to digest
define i32 @equal_calls(ptr %p, i1 %a, i1 %b) {
entry:
  br i1 %a, label %one, label %join
one:
  %x = call i32 @digest(ptr %p)
  br label %join
join:
  %r = phi i32 [ 0, %entry ], [ %x, %one ]
  br i1 %b, label %two, label %done
two:
  %y = call i32 @digest(ptr %p)
  ret i32 %y
done:
  ret i32 %r
}

define i32 @written_after_first_call(ptr %p, i1 %a, i1 %b) {
entry:
  br i1 %a, label %one, label %join
one:
  %x = call i32 @digest(ptr %p)
  store i32 %x, ptr %p
  br label %join
join:
  br i1 %b, label %two, label %done
two:
  %y = call i32 @digest(ptr %p)
  ret i32 %y
done:
  ret i32 0
}
