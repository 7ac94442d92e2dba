; Kim, Kim and Yoo's Figure 1 becomes their Figure 4: of four assignments, the last stays.
; RUN: %opt -passes=dde-adce -verify-each -S %s | FileCheck %s

; CHECK-LABEL: @dead(
; CHECK-NEXT:    %local2 = alloca i32
; CHECK-NEXT:    store i32 4, ptr %local2
; CHECK-NEXT:    %result = load i32, ptr %local2
; CHECK-NEXT:    ret i32 %result
define i32 @dead(ptr %this) {
  %local1 = alloca i32
  %local2 = alloca i32
  store i32 1, ptr %local1
  store i32 2, ptr %local2
  %old = load i32, ptr %local1
  %sum = add i32 %old, 3
  store i32 %sum, ptr %local1
  store i32 4, ptr %local2
  %result = load i32, ptr %local2
  ret i32 %result
}

; The same in SSA form, with a cast for each copy.
; CHECK-LABEL: @dead_in_ssa(
; CHECK-NEXT:    %local2.5 = bitcast i32 4 to i32
; CHECK-NEXT:    ret i32 %local2.5
define i32 @dead_in_ssa(ptr %this) {
  %local1.1 = bitcast i32 1 to i32
  %local2.2 = bitcast i32 2 to i32
  %local1.4 = add i32 %local1.1, 3
  %local2.5 = bitcast i32 4 to i32
  ret i32 %local2.5
}
