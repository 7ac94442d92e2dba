; Each caller reads only so much of a callee and of all that it calls. With no bound, the time was the
; product of the callers and the callee's length.
; RUN: %opt -passes='dde-lcm<no-cost;late>' -S %s | FileCheck %s

define dso_local void @once(ptr %p) {
  %second = getelementptr i8, ptr %p, i64 4
  store i32 1, ptr %second
  ret void
}

define dso_local void @eight_times(ptr %p) {
  call void @once(ptr %p)
  call void @once(ptr %p)
  call void @once(ptr %p)
  call void @once(ptr %p)
  call void @once(ptr %p)
  call void @once(ptr %p)
  call void @once(ptr %p)
  call void @once(ptr %p)
  ret void
}

define dso_local void @sixty_four_times(ptr %p) {
  call void @eight_times(ptr %p)
  call void @eight_times(ptr %p)
  call void @eight_times(ptr %p)
  call void @eight_times(ptr %p)
  call void @eight_times(ptr %p)
  call void @eight_times(ptr %p)
  call void @eight_times(ptr %p)
  call void @eight_times(ptr %p)
  ret void
}

; CHECK-LABEL: @short_is_read(
; CHECK: call void @eight_times
; CHECK-NEXT: add i32 %a, %a
define i32 @short_is_read(ptr %p) {
  %a = load i32, ptr %p
  call void @eight_times(ptr %p)
  %b = load i32, ptr %p
  %sum = add i32 %a, %b
  ret i32 %sum
}

; CHECK-LABEL: @long_is_not(
; CHECK: call void @sixty_four_times
; CHECK-NEXT: load
define i32 @long_is_not(ptr %p) {
  %a = load i32, ptr %p
  call void @sixty_four_times(ptr %p)
  %b = load i32, ptr %p
  %sum = add i32 %a, %b
  ret i32 %sum
}
