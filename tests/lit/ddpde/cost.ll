; The cost model moves code only for a clear gain.
; RUN: %opt -passes=ddpde -verify-each -S %s | FileCheck %s
; RUN: %opt -passes='ddpde<only=too_many_registers>' -pass-remarks-missed=dde -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=REMARK
; REMARK: its inputs would need too many registers

target triple = "x86_64-unknown-linux-gnu"

declare void @use(...)

; CHECK-LABEL: @rarely_needed(
; CHECK-NOT: mul i32
; CHECK: use:
; CHECK: mul i32
; CHECK: skip:
; CHECK-NOT: mul i32
; CHECK: ret
define void @rarely_needed(i1 %c, i32 %a) {
entry:
  %v = mul i32 %a, %a
  br i1 %c, label %use, label %skip, !prof !0
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @nearly_always_needed(
; CHECK: mul i32
; CHECK: br i1 %c
define void @nearly_always_needed(i1 %c, i32 %a) {
entry:
  %v = mul i32 %a, %a
  br i1 %c, label %use, label %skip, !prof !1
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @needed_on_both_sides(
; CHECK: mul i32
; CHECK: br i1 %c
define void @needed_on_both_sides(i1 %c, i32 %a) {
entry:
  %v = mul i32 %a, %a
  br i1 %c, label %use, label %skip
use:
  call void (...) @use(i32 %v)
  ret void
skip:
  call void (...) @use(i32 %v)
  ret void
}

; Two inputs would be live through a block that has no register for them.
; CHECK-LABEL: @too_many_registers(
; CHECK-NEXT: entry:
; CHECK: mul i64
; CHECK: br label %busy
define i64 @too_many_registers(i1 %c, ptr %p, i64 %a, i64 %b) {
entry:
  %v = mul i64 %a, %b
  br label %busy
busy:
  %x1 = load volatile i64, ptr %p
  %x2 = load volatile i64, ptr %p
  %x3 = load volatile i64, ptr %p
  %x4 = load volatile i64, ptr %p
  %x5 = load volatile i64, ptr %p
  %x6 = load volatile i64, ptr %p
  %x7 = load volatile i64, ptr %p
  %x8 = load volatile i64, ptr %p
  %x9 = load volatile i64, ptr %p
  %x10 = load volatile i64, ptr %p
  %x11 = load volatile i64, ptr %p
  %x12 = load volatile i64, ptr %p
  %x13 = load volatile i64, ptr %p
  %x14 = load volatile i64, ptr %p
  %x15 = load volatile i64, ptr %p
  %x16 = load volatile i64, ptr %p
  br label %still_busy
still_busy:
  store volatile i64 %x1, ptr %p
  store volatile i64 %x2, ptr %p
  store volatile i64 %x3, ptr %p
  store volatile i64 %x4, ptr %p
  store volatile i64 %x5, ptr %p
  store volatile i64 %x6, ptr %p
  store volatile i64 %x7, ptr %p
  store volatile i64 %x8, ptr %p
  store volatile i64 %x9, ptr %p
  store volatile i64 %x10, ptr %p
  store volatile i64 %x11, ptr %p
  store volatile i64 %x12, ptr %p
  store volatile i64 %x13, ptr %p
  store volatile i64 %x14, ptr %p
  store volatile i64 %x15, ptr %p
  store volatile i64 %x16, ptr %p
  br i1 %c, label %use, label %skip
use:
  ret i64 %v
skip:
  ret i64 0
}

!0 = !{!"branch_weights", i32 1, i32 1000}
!1 = !{!"branch_weights", i32 1000, i32 1}
