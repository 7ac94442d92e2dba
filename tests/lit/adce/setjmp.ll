; A function that calls setjmp loses its dead values, but no store: the second return may read it.
; RUN: %opt -passes=dde-adce -S %s | FileCheck %s

declare i32 @setjmp(ptr) returns_twice
declare void @may_jump()

; CHECK-LABEL: @retry(
; CHECK-NOT:  mul
; CHECK:      store i32 1, ptr %tries
define i32 @retry(ptr %buffer, i32 %a) {
entry:
  %tries = alloca i32
  %dead = mul i32 %a, %a
  store i32 0, ptr %tries
  %again = call i32 @setjmp(ptr %buffer)
  %is_first = icmp eq i32 %again, 0
  br i1 %is_first, label %first, label %second
first:
  store i32 1, ptr %tries
  call void @may_jump()
  ret i32 0
second:
  %seen = load i32, ptr %tries
  ret i32 %seen
}
