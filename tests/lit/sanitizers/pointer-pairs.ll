; ASan can check that two pointers which are compared or subtracted lie in one object.
; RUN: %opt -passes=dde-ddpde -S %s | FileCheck %s

; CHECK-LABEL: @pairs(
; CHECK: %below = icmp ult ptr
; CHECK: %distance = sub
; CHECK: rare:
; CHECK-NEXT: %product = mul
define void @pairs(ptr %a, ptr %b, i64 %n, i1 %c) sanitize_address {
  %below = icmp ult ptr %a, %b
  %x = ptrtoint ptr %a to i64
  %y = ptrtoint ptr %b to i64
  %distance = sub i64 %x, %y
  %product = mul i64 %n, %n
  br i1 %c, label %rare, label %done
rare:
  call void @show(i1 %below, i64 %distance, i64 %product)
  br label %done
done:
  ret void
}

declare void @show(i1, i64, i64)
