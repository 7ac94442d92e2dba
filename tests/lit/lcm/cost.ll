; What the cost model leaves alone, each beside a case that pays.
; RUN: %opt -passes=lcm -S %s | FileCheck %s
; RUN: %opt -passes=lcm -pass-remarks=dde -pass-remarks-missed=dde -disable-output %s 2>&1 | FileCheck %s --check-prefix=REMARK
; REMARK: removed a partially redundant load; it now runs after block rare
; REMARK: kept a partially redundant load: no safe placement is cheaper
target triple = "x86_64-unknown-linux-gnu"
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

declare void @use(i32) nounwind willreturn nosync memory(argmem: readwrite)
declare void @clobber()
declare void @may_not_return() nounwind memory(none)
declare i32 @slow(i32) nounwind willreturn memory(none)

; CHECK-LABEL: @load_into_register(
; CHECK: join:
; CHECK-NEXT: phi i32
define i32 @load_into_register(i1 %c, ptr %p, i32 %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  store i32 %x, ptr %p
  br label %join
rare:
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @folded_load(
; CHECK: join:
; CHECK-NEXT: %v = load
define i1 @folded_load(i1 %c, ptr %p, i32 %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  store i32 %x, ptr %p
  br label %join
rare:
  br label %join
join:
  %v = load i32, ptr %p
  %same = icmp eq i32 %v, 7
  ret i1 %same
}

; CHECK-LABEL: @update_in_place(
; CHECK: join:
; CHECK-NEXT: %v = load
define void @update_in_place(i1 %c, ptr %p, i32 %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  store i32 %x, ptr %p
  br label %join
rare:
  br label %join
join:
  %v = load i32, ptr %p
  %next = add i32 %v, 1
  store i32 %next, ptr %p
  ret void
}

; CHECK-LABEL: @folded_address(
; CHECK: join:
; CHECK-NEXT: getelementptr
define i32 @folded_address(i1 %c, ptr %p, i64 %i) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %a = getelementptr i32, ptr %p, i64 %i
  call void @clobber()
  store ptr %a, ptr %p
  br label %join
rare:
  br label %join
join:
  %b = getelementptr i32, ptr %p, i64 %i
  %v = load i32, ptr %b
  ret i32 %v
}

; CHECK-LABEL: @cheap_across_call(
; CHECK: join:
; CHECK-NEXT: %second = xor
define i32 @cheap_across_call(i1 %c, ptr %p, i32 %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = xor i32 %x, 5
  store i32 %first, ptr %p
  call void @clobber()
  br label %join
rare:
  br label %join
join:
  %second = xor i32 %x, 5
  store i32 %x, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @dear_across_call(
; CHECK: join:
; CHECK-NEXT: phi i32
define i32 @dear_across_call(i1 %c, ptr %p, i32 %x) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = call i32 @slow(i32 %x)
  store i32 %first, ptr %p
  call void @clobber()
  br label %join
rare:
  br label %join
join:
  %second = call i32 @slow(i32 %x)
  store i32 %x, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @two_places(
; CHECK: join:
; CHECK-NEXT: phi i32
define i32 @two_places(i32 %op, ptr %p, i32 %x) {
entry:
  switch i32 %op, label %common [ i32 1, label %one
                                  i32 2, label %two ], !prof !1
common:
  store i32 %x, ptr %p
  br label %join
one:
  call void @clobber()
  br label %join
two:
  call void @clobber()
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @two_places_at_Os(
; CHECK: join:
; CHECK-NEXT: %second = load
define i32 @two_places_at_Os(i32 %op, ptr %p, i32 %x) optsize {
entry:
  switch i32 %op, label %common [ i32 1, label %one
                                  i32 2, label %two ], !prof !1
common:
  store i32 %x, ptr %p
  br label %join
one:
  call void @clobber()
  br label %join
two:
  call void @clobber()
  br label %join
join:
  %second = load i32, ptr %p
  ret i32 %second
}

!0 = !{!"branch_weights", i32 100, i32 1}
!1 = !{!"branch_weights", i32 100, i32 1, i32 1}
