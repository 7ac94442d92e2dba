; A fault that the plugin once had, and that must not come back:
; gcm orders %twice last in its block, between the musttail call and the ret that must follow it,
; and the verifier rejects that. The input is valid: an unreachable block may use any value.
declare i32 @target(i32)

define i32 @forward(i32 %x) {
entry:
  %twice = shl i32 %x, 1
  %result = musttail call i32 @target(i32 %x)
  ret i32 %result
orphan:
  ret i32 %twice
}

; RUN: %opt -passes=gcm -verify-each %s -o input.bc
; RUN: clang -w -O1 -Xclang -disable-llvm-passes -c input.bc -o input.o
; RUN: clang -O1 %S/Inputs/gcm-splits-musttail.c input.o -o program
; RUN: ./program | FileCheck %s --match-full-lines
; CHECK: 42
