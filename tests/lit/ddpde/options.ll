; Each option leaves its own kind of assignment alone, and no other.
; RUN: kinds() { %opt -passes="$1" -pass-remarks=dde -disable-output %s 2>&1 | grep -o 'sank [a-z]*' | xargs; }
; RUN: test "$(kinds ddpde)" = 'sank sdiv sank store sank call'
; RUN: test "$(kinds 'ddpde<no-values>')" = 'sank store sank call'
; RUN: test "$(kinds 'ddpde<no-stores>')" = 'sank sdiv sank call'
; RUN: test "$(kinds 'ddpde<no-allocations>')" = 'sank sdiv sank store'
; RUN: test "$(kinds 'ddpde<limit=1>')" = 'sank sdiv'

target triple = "x86_64-unknown-linux-gnu"

declare void @use(ptr, ptr, i32)
declare noalias ptr @malloc(i64) nounwind willreturn allockind("alloc,uninitialized") "alloc-family"="malloc"

define void @f(i1 %c, i32 %a, i32 %b) {
entry:
  %local = alloca i32
  %block = call ptr @malloc(i64 8) memory(inaccessiblemem: readwrite) nosync
  store i32 %a, ptr %local
  %v = sdiv i32 %a, %b
  br i1 %c, label %use, label %skip
use:
  call void @use(ptr %block, ptr %local, i32 %v)
  ret void
skip:
  ret void
}
