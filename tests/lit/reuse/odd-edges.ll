; Edges that LLVM's own passes would have tidied up.
; RUN: %opt -passes=dde-reuse -verify-each -S %s | FileCheck %s

; The first loop would gain a counter, with no value for the edge from the unreachable block.
; CHECK-LABEL: @orphan_enters_twin(
; CHECK-NOT: phi
; CHECK: second:
define i64 @orphan_enters_twin(ptr %p, i32 %key) {
entry:
  br label %first
orphan:
  br label %first
first:
  %x = load i32, ptr %p
  %hit = icmp eq i32 %x, %key
  br i1 %hit, label %between, label %first
between:
  br label %second
second:
  %i = phi i64 [ 0, %between ], [ %i.next, %second ]
  %y = load i32, ptr %p
  %i.next = add i64 %i, 1
  %same = icmp eq i32 %y, %key
  br i1 %same, label %found, label %second
found:
  ret i64 %i
}

; CHECK-LABEL: @entered_by_two_edges(
; CHECK: last:
; CHECK-NEXT: phi ptr
define ptr @entered_by_two_edges(ptr %head, i1 %c) {
entry:
  br i1 %c, label %first, label %first
first:
  %p = phi ptr [ %head, %entry ], [ %head, %entry ], [ %p.next, %first ]
  %p.next = load ptr, ptr %p
  %p.done = icmp eq ptr %p.next, null
  br i1 %p.done, label %between, label %first
between:
  br i1 %c, label %second, label %second
second:
  %q = phi ptr [ %head, %between ], [ %head, %between ], [ %q.next, %second ]
  %q.next = load ptr, ptr %q
  %q.done = icmp eq ptr %q.next, null
  br i1 %q.done, label %last, label %second
last:
  ret ptr %q
}
