; The printer gives each node's value, class and block, and changes nothing.
; RUN: %opt -passes=dde-sea-dot -S %s -o %t | FileCheck %s
; RUN: %opt -S %s | diff - %t

; CHECK: digraph "say \"hello\"" {
; CHECK-DAG: label="never\ndead"
; CHECK-DAG: label="%a = phi {{.*}}\nvalue unknown, class [[TWINS:c[0-9]+]]"
; CHECK-DAG: label="%b = phi {{.*}}\nvalue unknown, class [[TWINS]]"
; CHECK-DAG: label="%step = and i32 %x, 7\nvalue [0, 7], class c{{[0-9]+}}, block entry"
; CHECK-DAG: label="%same = icmp eq i32 %a, %b\nvalue 1, class c{{[0-9]+}}, block loop"
; CHECK: {{^[}]$}}
define void @"say \22hello\22"(i32 %x) {
entry:
  br label %loop
loop:
  %a = phi i32 [ %x, %entry ], [ %a.next, %loop ]
  %b = phi i32 [ %x, %entry ], [ %b.next, %loop ]
  %step = and i32 %x, 7
  %a.next = add i32 %a, %step
  %b.next = add i32 %b, %step
  %same = icmp eq i32 %a, %b
  br i1 %same, label %loop, label %never
never:
  ret void
}
