; The order within a block.
; RUN: %opt -passes=gcm -S %s | FileCheck %s
; RUN: %opt -passes='gcm<no-order>' -S %s | diff - <(%opt -S %s)

declare void @use(i32)
declare i32 @get()

; A value waits for its use. A load does not wait past a write, and neither does the sum of two
; values that have no other use.
; CHECK-LABEL: @short_ranges(
; CHECK-NEXT: %loaded = load
; CHECK-NEXT: %a = call
; CHECK-NEXT: %b = call
; CHECK-NEXT: %sum = add
; CHECK-NEXT: call void @use(i32 %x)
; CHECK-NEXT: %square = mul
; CHECK-NEXT: call void @use(i32 %square)
define i32 @short_ranges(i32 %x, ptr %p) {
  %square = mul i32 %x, %x
  %loaded = load i32, ptr %p
  %a = call i32 @get()
  %b = call i32 @get()
  %sum = add i32 %a, %b
  call void @use(i32 %x)
  call void @use(i32 %square)
  call void @use(i32 %loaded)
  ret i32 %sum
}
