; Functions whose control flow graph does not tell all: a coroutine before it is split, and callers
; of setjmp. No pass touches them, nor a function that is optnone.
; RUN: %S/Inputs/each-pass %plugin %s untouched
target triple = "x86_64-unknown-linux-gnu"

@counter = thread_local global i32 0
declare void @use(i32)
declare void @report(ptr)
declare i32 @setjmp(ptr) returns_twice
declare i64 @pthread_self() nounwind willreturn memory(none)

; The coroutine may resume on another thread.
; CHECK-LABEL: @coroutine(
; CHECK: @llvm.threadlocal.address
; CHECK: @pthread_self
; CHECK: @llvm.coro.suspend
; CHECK: @llvm.threadlocal.address
; CHECK: @pthread_self
define ptr @coroutine(ptr %frame) presplitcoroutine {
entry:
  %id = call token @llvm.coro.id(i32 0, ptr null, ptr null, ptr null)
  %handle = call ptr @llvm.coro.begin(token %id, ptr %frame)
  %old = call ptr @llvm.threadlocal.address.p0(ptr @counter)
  %before = call i64 @pthread_self()
  %state = call i8 @llvm.coro.suspend(token none, i1 false)
  switch i8 %state, label %suspend [ i8 0, label %resume ]
resume:
  %new = call ptr @llvm.threadlocal.address.p0(ptr @counter)
  %after = call i64 @pthread_self()
  store i64 %before, ptr %old
  store i64 %after, ptr %new
  br label %suspend
suspend:
  ret ptr %handle
}

; After the second return the local has escaped, although no path of the graph says so.
; CHECK-LABEL: @returns_twice(
; CHECK: @setjmp
; CHECK: store i32 1
; CHECK: br i1
define void @returns_twice(ptr %buffer) {
entry:
  %local = alloca i32
  %again = call i32 @setjmp(ptr %buffer)
  store i32 1, ptr %local
  call void @use(i32 0)
  %first = icmp eq i32 %again, 0
  br i1 %first, label %escape, label %done, !prof !0
escape:
  call void @report(ptr %local)
  br label %done
done:
  ret void
}

; __builtin_setjmp has no returns_twice attribute.
; CHECK-LABEL: @builtin_setjmp(
; CHECK: @llvm.eh.sjlj.setjmp
; CHECK: store i32 1
; CHECK: br i1
define void @builtin_setjmp(ptr %buffer) {
entry:
  %local = alloca i32
  %again = call i32 @llvm.eh.sjlj.setjmp(ptr %buffer)
  store i32 1, ptr %local
  call void @use(i32 0)
  %first = icmp eq i32 %again, 0
  br i1 %first, label %escape, label %done, !prof !0
escape:
  call void @report(ptr %local)
  br label %done
done:
  ret void
}

; The user asked for no optimisation.
; CHECK-LABEL: @not_optimised(
; CHECK: udiv
; CHECK: br i1
define void @not_optimised(i1 %c, i32 %x) noinline optnone {
entry:
  %v = udiv i32 1000, %x
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

!0 = !{!"branch_weights", i32 1, i32 1000}
