; A fault that the plugin once had, and that must not come back:
; a pass changes the function, and LLVM's `dse`, as its clean-up, then drops the store above the
; `longjmp`. It takes memory behind `restrict` for unread after a call that never returns.
; RUN: %opt -passes='dde<all>' -S %s | FileCheck %s --implicit-check-not='call ptr @malloc'

declare noalias ptr @malloc(i64) nounwind willreturn allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"
declare void @free(ptr allocptr) nounwind willreturn allockind("free") "alloc-family"="malloc"
declare void @longjmp(ptr, i32) noreturn nounwind

@stopped = external global [200 x i8]

; CHECK: store i32 1, ptr %out
; CHECK: call void @longjmp
define void @run(ptr noalias %out, i1 %fails) {
  %unread = call ptr @malloc(i64 4)
  store i32 0, ptr %unread
  call void @free(ptr %unread)
  store i32 1, ptr %out
  br i1 %fails, label %leave, label %finish
leave:
  call void @longjmp(ptr @stopped, i32 1)
  unreachable
finish:
  store i32 2, ptr %out
  ret void
}
