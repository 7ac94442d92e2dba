; Cloning, loops, and the edges that can and cannot hold code.
; RUN: %opt -passes='ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=dde-ddpde -verify-each -S %s | FileCheck %s

declare void @out(i32)
declare void @unknown()
declare i1 @again() memory(argmem: readwrite) nounwind willreturn nosync
declare i32 @personality(...)

; CHECK-LABEL: @cloned(
; CHECK-NOT: sdiv
; CHECK: one:
; CHECK-NEXT: sdiv
; CHECK: two:
; CHECK-NEXT: sdiv
; CHECK: none:
; CHECK-NEXT: ret void
define void @cloned(i32 %k, i32 %a, i32 %b) {
entry:
  %v = sdiv i32 %a, %b
  switch i32 %k, label %none [ i32 1, label %one
                               i32 2, label %two ], !prof !0
one:
  call void @out(i32 %v)
  ret void
two:
  call void @out(i32 %v)
  ret void
none:
  ret void
}

; CHECK-LABEL: @not_cloned_when_optimising_for_size(
; CHECK-NEXT: entry:
; CHECK-NEXT: sdiv
define void @not_cloned_when_optimising_for_size(i32 %k, i32 %a, i32 %b) optsize {
entry:
  %v = sdiv i32 %a, %b
  switch i32 %k, label %none [ i32 1, label %one
                               i32 2, label %two ], !prof !0
one:
  call void @out(i32 %v)
  ret void
two:
  call void @out(i32 %v)
  ret void
none:
  ret void
}

; CHECK-LABEL: @past_a_loop(
; CHECK-NOT: load
; CHECK: use:
; CHECK-NEXT: load
define void @past_a_loop(i1 %c, ptr %p) {
entry:
  %v = load i32, ptr %p
  br label %loop
loop:
  %more = call i1 @again()
  br i1 %more, label %loop, label %after
after:
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @not_into_a_loop(
; CHECK-NEXT: entry:
; CHECK-NEXT: sdiv
define void @not_into_a_loop(i1 %c, i32 %a, i32 %b) {
entry:
  %v = sdiv i32 %a, %b
  br label %loop
loop:
  br i1 %c, label %use, label %latch, !prof !1
use:
  call void @out(i32 %v)
  br label %latch
latch:
  %more = call i1 @again()
  br i1 %more, label %loop, label %done
done:
  ret void
}

; The write comes after the loop's exit, and returns to it by the back edge.
; CHECK-LABEL: @not_past_a_loop_that_writes(
; CHECK-NEXT: entry:
; CHECK-NEXT: load
define void @not_past_a_loop_that_writes(i1 %c, ptr %p) {
entry:
  %v = load i32, ptr %p
  br label %loop
loop:
  %more = call i1 @again()
  br i1 %more, label %latch, label %after
latch:
  call void @unknown()
  br label %loop
after:
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @store_out_of_a_loop(
; CHECK-NOT: store
; CHECK: done:
; CHECK-NEXT: store i32 %i, ptr %p
define void @store_out_of_a_loop(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  store i32 %i, ptr %p
  %next = add i32 %i, 1
  %c = icmp ult i32 %next, 1000
  br i1 %c, label %loop, label %done
done:
  ret void
}

; Of the two critical edges, only the one that gets the division is split.
; CHECK-LABEL: @split_where_code_lands(
; CHECK-NEXT: entry:
; CHECK-NEXT: br i1 %c, label %join, label %test
; CHECK: test:
; CHECK-NEXT: br i1 %d, label %test.join, label %skip
; CHECK: test.join:
; CHECK-NEXT: sdiv
define i32 @split_where_code_lands(i1 %c, i1 %d, i32 %a, i32 %b) {
entry:
  %v = sdiv i32 %a, %b
  br i1 %c, label %join, label %test
test:
  br i1 %d, label %join, label %skip, !prof !1
skip:
  ret i32 0
join:
  %result = phi i32 [ %a, %entry ], [ %v, %test ]
  ret i32 %result
}

; CHECK-LABEL: @not_onto_a_computed_goto(
; CHECK-NOT: sdiv
; CHECK: jump:
; CHECK-NEXT: sdiv
; CHECK-NEXT: indirectbr
define i32 @not_onto_a_computed_goto(i1 %c, ptr %to, i32 %a, i32 %b) {
entry:
  %v = sdiv i32 %a, %b
  br i1 %c, label %join, label %jump, !prof !2
jump:
  indirectbr ptr %to, [ label %join, label %skip ]
skip:
  ret i32 0
join:
  %result = phi i32 [ %a, %entry ], [ %v, %jump ]
  ret i32 %result
}

; CHECK-LABEL: @below_a_landing_pad(
; CHECK-NOT: sdiv
; CHECK: landingpad
; CHECK-NEXT: cleanup
; CHECK-NEXT: sdiv
define i32 @below_a_landing_pad(i32 %a, i32 %b) personality ptr @personality {
entry:
  %v = sdiv i32 %a, %b
  invoke void @unknown() to label %done unwind label %handler
done:
  ret i32 0
handler:
  %caught = landingpad { ptr, i32 } cleanup
  ret i32 %v
}

; CHECK-LABEL: @not_into_a_funclet(
; CHECK-NEXT: entry:
; CHECK-NEXT: sdiv
define i32 @not_into_a_funclet(i32 %a, i32 %b) personality ptr @personality {
entry:
  %v = sdiv i32 %a, %b
  invoke void @unknown() to label %done unwind label %dispatch
done:
  ret i32 0
dispatch:
  %switch = catchswitch within none [ label %handler ] unwind to caller
handler:
  %pad = catchpad within %switch []
  call void @out(i32 %v) [ "funclet"(token %pad) ]
  catchret from %pad to label %done
}

; CHECK-LABEL: @unreachable_predecessor(
; CHECK-NOT: sdiv
; CHECK: use:
; CHECK-NEXT: sdiv
define i32 @unreachable_predecessor(i1 %c, i32 %a, i32 %b) {
entry:
  %v = sdiv i32 %a, %b
  br i1 %c, label %use, label %skip
nowhere:
  br label %use
use:
  ret i32 %v
skip:
  ret i32 0
}

!0 = !{!"branch_weights", i32 1000, i32 1, i32 1}
!1 = !{!"branch_weights", i32 1, i32 1000}
!2 = !{!"branch_weights", i32 1000, i32 1}
