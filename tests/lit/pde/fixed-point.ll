; An allocation that has only its own check to pass stays, or the rounds would never end.
; RUN: %opt -passes=pde -pass-remarks-analysis=dde -disable-output %s 2>&1 | FileCheck %s
; CHECK: reached a fixed point in 1 rounds

target triple = "x86_64-unknown-linux-gnu"

declare noalias ptr @malloc(i64) nounwind willreturn allockind("alloc,uninitialized") "alloc-family"="malloc"
declare void @use(ptr)

define void @checked() {
entry:
  %p = call ptr @malloc(i64 8)
  %failed = icmp eq ptr %p, null
  br i1 %failed, label %failure, label %success
failure:
  ret void
success:
  br label %use
use:
  call void @use(ptr %p)
  ret void
}
