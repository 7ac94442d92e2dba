; No caller reads the body of its callee. When each did, the time was the product of the callers and the callee's length.
; RUN: %opt -passes='dde-lcm<no-cost;late>' -S %s | FileCheck %s

define dso_local void @set_second(ptr %p) {
  %second = getelementptr i8, ptr %p, i64 4
  store i32 1, ptr %second
  ret void
}

; CHECK-LABEL: @caller(
; CHECK: call void @set_second
; CHECK-NEXT: load
define i32 @caller(ptr %p) {
  %before = load i32, ptr %p
  call void @set_second(ptr %p)
  %after = load i32, ptr %p
  %sum = add i32 %before, %after
  ret i32 %sum
}
