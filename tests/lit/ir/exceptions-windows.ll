; Windows exceptions: a catchswitch block takes no code, and a call in a funclet needs its bundle.
; RUN: %S/Inputs/each-pass %plugin %s
target triple = "x86_64-pc-windows-msvc"

declare i32 @__CxxFrameHandler3(...)
declare i32 @__C_specific_handler(...)
declare void @use(i32)
declare void @report(ptr)
declare void @may_throw()
declare i32 @pure(i32) nounwind willreturn memory(none)

; Two handlers need the value and the local, and their nearest dominator is the catchswitch.
; CHECK-LABEL: @two_handlers(
; CHECK: catchswitch
; CHECK-NOT: call {{.*}}@pure({{[^[]*$}}
; CHECK: {{^}}}
define void @two_handlers(i32 %x) personality ptr @__CxxFrameHandler3 {
entry:
  %local = alloca [64 x i8]
  call void @llvm.memset.p0.i64(ptr %local, i8 0, i64 64, i1 false)
  %v = call i32 @pure(i32 %x)
  %w = udiv i32 1000, %x
  invoke void @may_throw() to label %next unwind label %dispatch
next:
  %u = udiv i32 2000, %x
  invoke void @may_throw() to label %done unwind label %dispatch
dispatch:
  %which = phi i32 [ %w, %entry ], [ %u, %next ]
  %switch = catchswitch within none [label %first, label %second] unwind to caller
first:
  %one = catchpad within %switch [ptr null, i32 0, ptr null]
  call void @use(i32 %v) [ "funclet"(token %one) ]
  call void @report(ptr %local) [ "funclet"(token %one) ]
  catchret from %one to label %done
second:
  %two = catchpad within %switch [ptr null, i32 64, ptr null]
  %sum = add i32 %v, %which
  call void @use(i32 %sum) [ "funclet"(token %two) ]
  call void @report(ptr %local) [ "funclet"(token %two) ]
  catchret from %two to label %done
done:
  ret void
}

; Work inside a cleanup, partly dead and partly redundant, and a load that is missing on the edge
; out of a handler.
; CHECK-LABEL: @nested(
; CHECK: cleanuppad
; CHECK-NOT: call {{.*}}@pure({{[^[]*$}}
; CHECK: cleanupret
define i32 @nested(i1 %c, i32 %x, ptr %p) personality ptr @__CxxFrameHandler3 {
entry:
  invoke void @may_throw() to label %normal unwind label %cleanup
normal:
  %early = load i32, ptr %p
  br label %join
cleanup:
  %pad = cleanuppad within none []
  %v = udiv i32 1000, %x
  %w = call i32 @pure(i32 %v) [ "funclet"(token %pad) ]
  %z = udiv i32 2000, %x
  %dead = add i32 %z, %v
  %twin = udiv i32 2000, %x
  br i1 %c, label %rare, label %leave, !prof !0
rare:
  call void @use(i32 %w) [ "funclet"(token %pad) ]
  call void @use(i32 %twin) [ "funclet"(token %pad) ]
  br label %leave
leave:
  cleanupret from %pad unwind label %dispatch
dispatch:
  %switch = catchswitch within none [label %handler] unwind to caller
handler:
  %catch = catchpad within %switch [ptr null, i32 64, ptr null]
  catchret from %catch to label %join
join:
  %y = phi i32 [ %early, %normal ], [ 0, %handler ]
  %late = load i32, ptr %p
  %sum = add i32 %y, %late
  ret i32 %sum
}

; The runtime writes the caught object, which only the catchpad names.
; CHECK-LABEL: @caught_object(
; CHECK: catchpad
; CHECK: load i32
define i32 @caught_object() personality ptr @__CxxFrameHandler3 {
entry:
  %object = alloca i32
  store i32 0, ptr %object
  invoke void @may_throw() to label %done unwind label %dispatch
dispatch:
  %switch = catchswitch within none [label %handler] unwind to caller
handler:
  %catch = catchpad within %switch [ptr null, i32 0, ptr %object]
  %caught = load i32, ptr %object
  catchret from %catch to label %done
done:
  %v = phi i32 [ 0, %entry ], [ %caught, %handler ]
  ret i32 %v
}

; A filter function reads the local through the frame.
; CHECK-LABEL: @escaped_frame(
; CHECK: store i32 7
; CHECK: invoke void @may_throw
define void @escaped_frame() personality ptr @__C_specific_handler {
entry:
  %local = alloca i32
  call void (...) @llvm.localescape(ptr %local)
  store i32 7, ptr %local
  invoke void @may_throw() to label %done unwind label %dispatch
dispatch:
  %switch = catchswitch within none [label %handler] unwind to caller
handler:
  %catch = catchpad within %switch [ptr @report]
  catchret from %catch to label %done
done:
  ret void
}

!0 = !{!"branch_weights", i32 1, i32 1000}
