; What may cross what, at the two extremes.
; RUN: %opt -passes='gcm<early>' -S %s | FileCheck %s --check-prefixes=CHECK,EARLY
; RUN: %opt -passes='gcm<late>' -S %s | FileCheck %s --check-prefixes=CHECK,LATE

declare i1 @more() nosync memory(argmem: readwrite)
declare void @use(...) nosync memory(inaccessiblemem: read)
declare i32 @get() memory(none)
declare void @write(ptr)
declare i32 @personality(...)
declare i32 @__CxxFrameHandler3(...)

; CHECK-LABEL: @traps(
; EARLY: %by.constant = udiv
; EARLY: %safe = load i32, ptr %p, align 4{{$}}
; CHECK: then:
; CHECK-DAG: %by.variable = udiv
; CHECK-DAG: %unsafe = load
define void @traps(i1 %c, i32 %x, ptr dereferenceable(4) align 4 %p, ptr %q) {
entry:
  br i1 %c, label %then, label %exit
then:
  %by.constant = udiv i32 %x, 3
  %by.variable = udiv i32 3, %x
  %safe = load i32, ptr %p, !noundef !{}
  %unsafe = load i32, ptr %q
  call void (...) @use(i32 %by.constant, i32 %by.variable, i32 %safe, i32 %unsafe)
  br label %exit
exit:
  ret void
}

; The first load's promise holds only where it stands.
; CHECK-LABEL: @promised_address(
; CHECK: then:
; CHECK: %value = load
define i32 @promised_address(i1 %c, ptr dereferenceable(8) align 8 %p) {
entry:
  br i1 %c, label %then, label %exit
then:
  %address = load ptr, ptr %p, !dereferenceable !{i64 4}, !align !{i64 4}, !noundef !{}
  %value = load i32, ptr %address
  ret i32 %value
exit:
  ret i32 0
}

; CHECK-LABEL: @sink_past_store(
; CHECK: %changed = load
; CHECK: store
; CHECK: then:
; LATE: %unchanged = load
define void @sink_past_store(i1 %c, ptr noalias %p, ptr %q, ptr %r) {
entry:
  %unchanged = load i32, ptr %p
  %changed = load i32, ptr %q
  store i32 0, ptr %r
  br i1 %c, label %then, label %exit
then:
  call void (...) @use(i32 %unchanged, i32 %changed)
  br label %exit
exit:
  ret void
}

; A write after the use, or after the load, comes round again.
; CHECK-LABEL: @write_in_loop(
; CHECK: %before = load
; CHECK: loop:
; CHECK: %inside = load
define void @write_in_loop(ptr dereferenceable(4) align 4 %p) {
entry:
  %before = load i32, ptr %p
  br label %loop
loop:
  %inside = load i32, ptr %p
  call void (...) @use(i32 %before, i32 %inside)
  store i32 0, ptr %p
  %again = call i1 @more()
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: @write_above(
; CHECK: store
; CHECK: %value = load
define i32 @write_above(ptr dereferenceable(4) align 4 %p) {
entry:
  br label %next
next:
  store i32 1, ptr %p
  %value = load i32, ptr %p
  ret i32 %value
}

; CHECK-LABEL: @invokes(
; CHECK: invoke void @write
; CHECK: %value = load
; CHECK: invoke i32 @get
; CHECK: %sum = add
define i32 @invokes(ptr dereferenceable(4) align 4 %p) personality ptr @personality {
entry:
  invoke void @write(ptr %p) to label %written unwind label %pad
written:
  %value = load i32, ptr %p
  call void @write(ptr %p)
  %result = invoke i32 @get() to label %done unwind label %pad
done:
  %sum = add i32 %result, %value
  ret i32 %sum
pad:
  %exception = landingpad { ptr, i32 } cleanup
  ret i32 0
}

; CHECK-LABEL: @funclets(
; CHECK: %product = mul
; CHECK: catchswitch
define void @funclets(i32 %x, ptr %p) personality ptr @__CxxFrameHandler3 {
entry:
  %product = mul i32 %x, %x
  invoke void @write(ptr %p) to label %exit unwind label %dispatch
dispatch:
  %switch = catchswitch within none [label %first, label %second] unwind to caller
first:
  %one = catchpad within %switch []
  store i32 %product, ptr %p
  catchret from %one to label %exit
second:
  %two = catchpad within %switch []
  store i32 %product, ptr %p
  catchret from %two to label %exit
exit:
  ret void
}

; CHECK-LABEL: @sanitized(
; CHECK: %value = load
; CHECK: then:
define i32 @sanitized(i1 %c, ptr %p) sanitize_address {
entry:
  %value = load i32, ptr %p
  br i1 %c, label %then, label %exit
then:
  ret i32 %value
exit:
  ret i32 0
}

; ASan can report a comparison of pointers into two objects.
; CHECK-LABEL: @sanitized_comparison(
; CHECK: then:
; CHECK-NEXT: %below = icmp
define i1 @sanitized_comparison(i1 %c, ptr %p, ptr %q) sanitize_address {
entry:
  br i1 %c, label %then, label %exit
then:
  %below = icmp ult ptr %p, %q
  ret i1 %below
exit:
  ret i1 false
}
