; LLVM decides whether two functions' attributes agree: a callee may not bring instructions that its caller lacks.
; RUN: %opt -passes='dde-inline<no-cost>' -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

define internal i32 @count(i32 %a) "target-features"="+popcnt" {
  %bits = call i32 @llvm.bswap.i32(i32 %a)
  ret i32 %bits
}

; CHECK-LABEL: @without(
; CHECK-NEXT: call i32 @count
define i32 @without(i32 %a) {
  %bits = call i32 @count(i32 %a)
  ret i32 %bits
}

; CHECK-LABEL: @with(
; CHECK-NEXT: call i32 @llvm.bswap
define i32 @with(i32 %a) "target-features"="+popcnt" {
  %bits = call i32 @count(i32 %a)
  ret i32 %bits
}

declare i32 @llvm.bswap.i32(i32)
