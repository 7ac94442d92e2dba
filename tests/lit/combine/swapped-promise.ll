; The first maximum is poison for a large %a, and the second is not.
; LLVM: 22
; RUN: %opt -passes=dde-combine -S %s | FileCheck %s
declare i32 @llvm.smax.i32(i32, i32)
declare void @use(i32)

; CHECK-LABEL: @swapped(
; CHECK: ret i32 %y
define i32 @swapped(i32 %a, i32 %b) {
  %x = call i32 @llvm.smax.i32(i32 range(i32 0, 10) %a, i32 %b)
  call void @use(i32 %x)
  %y = call i32 @llvm.smax.i32(i32 range(i32 0, 10) %b, i32 %a)
  ret i32 %y
}

; CHECK-LABEL: @alike(
; CHECK: ret i32 %x
define i32 @alike(i32 %a, i32 %b) {
  %x = call i32 @llvm.smax.i32(i32 %a, i32 %b)
  call void @use(i32 %x)
  %y = call i32 @llvm.smax.i32(i32 %b, i32 %a)
  ret i32 %y
}
