; A computation may be added to a rare path that did not have it, but only if it cannot trap.
; RUN: %opt -passes='lcm<no-cost;no-duplicate>' -S %s | FileCheck %s
; RUN: %opt -passes='lcm<no-cost;no-duplicate;no-speculate>' -S %s | FileCheck %s --check-prefix=OFF
; OFF-NOT: phi i32
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

declare void @use(i32) nounwind willreturn nosync memory(argmem: readwrite)
declare void @clobber()
declare void @may_not_return() nounwind memory(none)

; CHECK-LABEL: @arithmetic(
; CHECK: rare:
; CHECK-NEXT: mul i32
; CHECK: below:
; CHECK-NEXT: ret
define i32 @arithmetic(i1 %c, i1 %d, i32 %a) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = mul i32 %a, %a
  call void @use(i32 %first)
  br label %join
rare:
  br label %join
join:
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = mul i32 %a, %a
  ret i32 %second
}

; CHECK-LABEL: @division(
; CHECK: below:
; CHECK-NEXT: udiv
define i32 @division(i1 %c, i1 %d, i32 %a, i32 %b) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = udiv i32 %a, %b
  call void @use(i32 %first)
  br label %join
rare:
  br label %join
join:
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = udiv i32 %a, %b
  ret i32 %second
}

; CHECK-LABEL: @unknown_pointer(
; CHECK: below:
; CHECK-NEXT: load
define i32 @unknown_pointer(i1 %c, i1 %d, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  br label %join
join:
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = load i32, ptr %p
  ret i32 %second
}

; The new load must not promise a defined value.
; CHECK-LABEL: @dereferenceable(
; CHECK: rare:
; CHECK-NEXT: load i32, ptr %p, align 4{{$}}
; CHECK: below:
; CHECK-NEXT: ret
define i32 @dereferenceable(i1 %c, i1 %d, ptr align 4 dereferenceable(4) %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  br label %join
join:
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = load i32, ptr %p, !noundef !{}
  ret i32 %second
}

; An access to a later field proves the bytes, but only its own alignment.
; CHECK-LABEL: @later_field(
; CHECK: store i16
; CHECK-NEXT: load i32, ptr %p, align 2
; CHECK: below:
; CHECK-NEXT: ret
define i32 @later_field(i1 %c, i1 %d, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  %field = getelementptr inbounds i8, ptr %p, i64 8
  store i16 0, ptr %field
  br label %join
join:
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @later_field_below(
; CHECK: call void @clobber()
; CHECK-NEXT: load i32, ptr %p
; CHECK: below:
; CHECK-NEXT: ret
define i32 @later_field_below(i1 %c, i1 %d, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  call void @clobber()
  br label %join
join:
  %field = getelementptr inbounds i8, ptr %p, i64 8
  store i32 0, ptr %field
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @later_field_out_of_bounds(
; CHECK: below:
; CHECK-NEXT: load
define i32 @later_field_out_of_bounds(i1 %c, i1 %d, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  %field = getelementptr i8, ptr %p, i64 8
  store i32 0, ptr %field
  br label %join
join:
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @shorter_access(
; CHECK: below:
; CHECK-NEXT: load
define i32 @shorter_access(i1 %c, i1 %d, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  store i16 0, ptr %p
  br label %join
join:
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @freed_since(
; CHECK: below:
; CHECK-NEXT: load
define i32 @freed_since(i1 %c, i1 %d, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  %field = getelementptr inbounds i8, ptr %p, i64 8
  store i32 0, ptr %field
  call void @clobber() nounwind willreturn
  br label %join
join:
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @witness_may_not_run(
; CHECK: below:
; CHECK-NEXT: load
define i32 @witness_may_not_run(i1 %c, i1 %d, ptr %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  %first = load i32, ptr %p
  call void @use(i32 %first)
  br label %join
rare:
  br label %join
join:
  call void @may_not_return()
  %field = getelementptr inbounds i8, ptr %p, i64 8
  store i32 0, ptr %field
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  %second = load i32, ptr %p
  ret i32 %second
}

; CHECK-LABEL: @store(
; CHECK: below:
; CHECK-NEXT: store
define i32 @store(i1 %c, i1 %d, ptr align 4 dereferenceable(4) %p) {
entry:
  br i1 %c, label %common, label %rare, !prof !0
common:
  store i32 1, ptr %p
  br label %join
rare:
  br label %join
join:
  br i1 %d, label %below, label %out, !prof !0
out:
  ret i32 0
below:
  store i32 1, ptr %p
  ret i32 1
}

!0 = !{!"branch_weights", i32 100, i32 1}
