; Itanium exceptions: what unwinding makes visible, and the edges and pads that take no code.
; RUN: %S/Inputs/each-pass %plugin %s
target triple = "x86_64-unknown-linux-gnu"

declare i32 @__gxx_personality_v0(...)
declare void @use(i32)
declare void @report(ptr)
declare i32 @may_throw()
declare void @throws_blindly() willreturn memory(none)
declare i32 @pure(i32) nounwind willreturn memory(none)
@type = external constant ptr

; The caller sees the first store if the call unwinds.
; CHECK-LABEL: @seen_by_unwinding(
; CHECK: store i32 1
; CHECK: call void @throws_blindly
define void @seen_by_unwinding(ptr noalias %p) {
  store i32 1, ptr %p
  call void @throws_blindly()
  store i32 2, ptr %p
  ret void
}

; Only the pad needs the value and the local, and two invokes share it.
; CHECK-LABEL: @needed_in_pad(
; CHECK: store i32
; CHECK: call void @report
define void @needed_in_pad(i32 %x) personality ptr @__gxx_personality_v0 {
entry:
  %local = alloca i32
  %v = udiv i32 1000, %x
  store i32 %v, ptr %local
  %first = invoke i32 @may_throw() to label %next unwind label %pad
next:
  %w = udiv i32 2000, %x
  %second = invoke i32 @may_throw() to label %done unwind label %pad
pad:
  %which = phi i32 [ %v, %entry ], [ %w, %next ]
  %exception = landingpad { ptr, i32 } cleanup catch ptr @type filter [0 x ptr] zeroinitializer
  %selector = extractvalue { ptr, i32 } %exception, 1
  %id = call i32 @llvm.eh.typeid.for.p0(ptr @type)
  %matches = icmp eq i32 %selector, %id
  br i1 %matches, label %caught, label %onward
caught:
  call void @use(i32 %which)
  call void @report(ptr %local)
  br label %done
onward:
  resume { ptr, i32 } %exception
done:
  ret void
}

; The result of an invoke exists only on its normal edge, which here is critical.
; CHECK-LABEL: @result_on_edge(
; CHECK: invoke i32 @may_throw
define i32 @result_on_edge(i1 %c, i32 %x, ptr %p) personality ptr @__gxx_personality_v0 {
entry:
  br i1 %c, label %call, label %other, !prof !0
call:
  %result = invoke i32 @may_throw() to label %join unwind label %pad
other:
  %early = mul i32 %x, %x
  %loaded = load i32, ptr %p
  %sum = add i32 %early, %loaded
  call void @use(i32 %sum) nounwind willreturn memory(inaccessiblemem: readwrite)
  br label %join
pad:
  %exception = landingpad { ptr, i32 } catch ptr null
  br label %join
join:
  %y = phi i32 [ %result, %call ], [ %x, %other ], [ 3, %pad ]
  %late = mul i32 %y, %y
  %again = load i32, ptr %p
  %v = add i32 %late, %again
  ret i32 %v
}

; Invokes of a pure function: equal, dead and in a loop, but terminators all the same.
; CHECK-LABEL: @pure_invokes(
; CHECK: ret i32
define i32 @pure_invokes(i32 %x, i32 %n) mustprogress personality ptr @__gxx_personality_v0 {
entry:
  %a = invoke i32 @pure(i32 %x) to label %loop unwind label %pad
loop:
  %i = phi i32 [ %a, %entry ], [ %b, %latch ]
  %b = invoke i32 @pure(i32 %x) to label %latch unwind label %pad
latch:
  %more = icmp ult i32 %i, %n
  br i1 %more, label %loop, label %done
pad:
  %exception = landingpad { ptr, i32 } cleanup
  br label %done
done:
  ret i32 %x
}

!0 = !{!"branch_weights", i32 1, i32 1000}
