; What is known wins over a guess, and some code gets none. Only @control changes.
; RUN: %S/../Inputs/readable %s > known.ll
; RUN: %opt -passes=dde-weights -pass-remarks=dde -disable-output known.ll 2>&1 | count 1
; RUN: %opt -passes='dde-weights<only=control>' -pass-remarks=dde -disable-output known.ll 2>&1 | count 1
; RUN: %opt -passes='dde-weights,dde-weights<clear>' -S known.ll | diff - <(opt -S known.ll)

declare void @report_error()
declare void @rarely() cold
declare void @stop() noreturn

define i32 @control(ptr %p) {
  %c = icmp eq ptr %p, null
  br i1 %c, label %bad, label %good
bad:
  call void @report_error()
  ret i32 -1
good:
  %x = load i32, ptr %p
  ret i32 %x
}

define i32 @expected(ptr %p) {
  %c = icmp eq ptr %p, null
  br i1 %c, label %bad, label %good, !prof !{!"branch_weights", !"expected", i32 2000, i32 1}
bad:
  call void @report_error()
  ret i32 -1
good:
  ret i32 0
}

; Its counts happen to add up to the sum that marks a guess.
define i32 @profiled(ptr %p, i1 %first) !prof !{!"function_entry_count", i64 1009} {
  br i1 %first, label %test, label %good, !prof !{!"branch_weights", i32 0, i32 1009}
test:
  %c = icmp eq ptr %p, null
  br i1 %c, label %bad, label %good
bad:
  call void @report_error()
  ret i32 -1
good:
  ret i32 0
}

define i32 @cold_callee(ptr %p) {
  %c = icmp eq ptr %p, null
  br i1 %c, label %bad, label %good
bad:
  call void @report_error()
  ret i32 -1
good:
  br label %later
later:
  call void @rarely()
  ret i32 0
}

define i32 @cold_call(ptr %p) {
  %c = icmp eq ptr %p, null
  br i1 %c, label %bad, label %good
bad:
  ret i32 -1
good:
  call void @report_error() cold
  ret i32 0
}

define i32 @never_returns(ptr %p) {
  %c = icmp eq ptr %p, null
  br i1 %c, label %bad, label %good
bad:
  call void @report_error()
  ret i32 -1
good:
  call void @stop()
  unreachable
}

define i32 @unpredictable(ptr %p) {
  %c = icmp eq ptr %p, null
  br i1 %c, label %bad, label %good, !unpredictable !{}
bad:
  call void @report_error()
  ret i32 -1
good:
  ret i32 0
}

define i32 @small(ptr %p) optsize {
  %c = icmp eq ptr %p, null
  br i1 %c, label %bad, label %good
bad:
  call void @report_error()
  ret i32 -1
good:
  ret i32 0
}

define i32 @select(ptr %p, i32 %x) {
  %c = icmp eq ptr %p, null
  %r = select i1 %c, i32 -1, i32 %x
  ret i32 %r
}

define i32 @one_target(ptr %p) {
  %c = icmp eq ptr %p, null
  br i1 %c, label %both, label %both
both:
  ret i32 -1
}
