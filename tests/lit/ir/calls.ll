; Calls with rules of their own stay on every path that had them.
; RUN: %S/Inputs/each-pass %plugin %s
target triple = "x86_64-unknown-linux-gnu"

declare void @use(i32)
declare i32 @pure(i32) nounwind willreturn memory(none)
declare i32 @may_loop(ptr) nounwind memory(read)
declare i32 @may_throw(ptr) willreturn memory(read)
declare i32 @only_writes(i32) nounwind willreturn memory(write)
declare i32 @vote(i32) convergent nounwind willreturn memory(none)
declare i32 @same_shape(i1, i32, ptr)
declare noalias ptr @malloc(i64) nounwind willreturn allockind("alloc,uninitialized") allocsize(0) memory(inaccessiblemem: readwrite) "alloc-family"="malloc"
declare ptr @__errno_location() nounwind willreturn memory(none)

; The bait: this one may move.
; CHECK-LABEL: @ordinary(
; CHECK: call i32 @pure
define void @ordinary(i1 %c, i32 %x) {
entry:
  %v = call i32 @pure(i32 %x)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; To skip a call that only reads takes both willreturn and nounwind.
; CHECK-LABEL: @reader_may_loop(
; CHECK: call i32 @may_loop
; CHECK: br i1
define void @reader_may_loop(i1 %c, ptr %p) {
entry:
  %v = call i32 @may_loop(ptr %p)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; The same, without nounwind.
; CHECK-LABEL: @reader_may_throw(
; CHECK: call i32 @may_throw
; CHECK: br i1
define void @reader_may_throw(i1 %c, ptr %p) {
entry:
  %v = call i32 @may_throw(ptr %p)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; A call that reads nothing is not pure if it writes.
; CHECK-LABEL: @writer(
; CHECK: call i32 @only_writes
; CHECK: br i1
define void @writer(i1 %c, i32 %x) {
entry:
  %v = call i32 @only_writes(i32 %x)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; A convergent call must not come to depend on another condition.
; CHECK-LABEL: @convergent(
; CHECK: call i32 @vote
; CHECK: br i1
define void @convergent(i1 %c, i32 %x) convergent {
entry:
  %v = call i32 @vote(i32 %x)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; An operand bundle may mean anything.
; CHECK-LABEL: @bundle(
; CHECK: call i32 @pure
; CHECK: br i1
define void @bundle(i1 %c, i32 %x) {
entry:
  %v = call i32 @pure(i32 %x) [ "unknown"(i32 %x) ]
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; Assembly that clobbers memory holds a load back.
; CHECK-LABEL: @assembly(
; CHECK: load i32
; CHECK: asm sideeffect
; CHECK: br i1
define void @assembly(i1 %c, ptr %p) {
entry:
  %v = load i32, ptr %p
  call void asm sideeffect "", "~{memory}"()
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; It may raise a floating-point exception.
; CHECK-LABEL: @constrained(
; CHECK: call i32 @llvm.experimental.constrained.fptosi
; CHECK: br i1
define void @constrained(i1 %c, double %x) strictfp {
entry:
  %v = call i32 @llvm.experimental.constrained.fptosi.i32.f64(double %x, metadata !"fpexcept.strict") strictfp
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v) strictfp
  br label %done
done:
  ret void
}

; The allocator sets errno, although its attributes say that it touches no visible memory.
; CHECK-LABEL: @errno(
; CHECK: load i32
; CHECK: @malloc
define ptr @errno(i1 %c) {
entry:
  %errno = call ptr @__errno_location()
  %v = load i32, ptr %errno
  %object = call ptr @malloc(i64 8)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret ptr %object
}

; CHECK-LABEL: @no_duplicate(
; CHECK: call i32 @pure
; CHECK-NOT: call i32 @pure
define void @no_duplicate(i32 %k, i32 %x) {
entry:
  %v = call i32 @pure(i32 %x) noduplicate
  switch i32 %k, label %done [ i32 1, label %one
                               i32 2, label %two ], !prof !1
one:
  call void @use(i32 %v)
  br label %done
two:
  call void @use(i32 0)
  call void @use(i32 %v)
  call void @use(i32 1)
  br label %done
done:
  ret void
}

; CHECK-LABEL: @no_merge(
; CHECK-COUNT-2: call i32 @pure
define void @no_merge(i1 %c, i1 %d, i32 %x) {
entry:
  br i1 %c, label %left, label %right
left:
  %a = call i32 @pure(i32 %x) nomerge
  br label %join
right:
  %b = call i32 @pure(i32 %x) nomerge
  br label %join
join:
  %v = phi i32 [ %a, %left ], [ %b, %right ]
  br i1 %d, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; Each execution of a freeze may choose anew, so its uses must not get a copy each.
; CHECK-LABEL: @one_freeze(
; CHECK: freeze i32
; CHECK-NOT: freeze i32
define void @one_freeze(i1 %c, i1 %d, i32 %x) {
entry:
  %v = freeze i32 %x
  br i1 %c, label %first, label %between, !prof !0
first:
  call void @use(i32 %v)
  br label %between
between:
  br i1 %d, label %second, label %done, !prof !0
second:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; Nothing goes between a musttail call and its return.
; CHECK-LABEL: @must_tail(
; CHECK: musttail call
; CHECK-NEXT: ret i32
define i32 @must_tail(i1 %c, i32 %x, ptr noalias %p) {
entry:
  %v = udiv i32 1000, %x
  store i32 %v, ptr %p
  br i1 %c, label %tail, label %other, !prof !0
tail:
  %result = musttail call i32 @same_shape(i1 %c, i32 %x, ptr null)
  ret i32 %result
other:
  store i32 0, ptr %p
  ret i32 0
}

; Nor after a call that leaves the compiled code.
; CHECK-LABEL: @deoptimize(
; CHECK: store i32 1
; CHECK: @llvm.experimental.deoptimize
; CHECK-NEXT: ret i32
define i32 @deoptimize(i1 %c, ptr %p) {
entry:
  store i32 1, ptr %p
  br i1 %c, label %leave, label %other, !prof !0
leave:
  %result = call i32 (...) @llvm.experimental.deoptimize.i32() [ "deopt"() ]
  ret i32 %result
other:
  store i32 0, ptr %p
  ret i32 0
}

!0 = !{!"branch_weights", i32 1, i32 1000}
!1 = !{!"branch_weights", i32 1000, i32 1, i32 1}
