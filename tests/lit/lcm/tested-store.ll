; A store of a constant is redundant on the edge where a test has found that constant.
; RUN: %opt -passes='dde-lcm<no-cost>' -S %s | FileCheck %s
declare void @use(i32)

; CHECK-LABEL: @found(
; CHECK: call void @use
; CHECK-NEXT: store i32 0, ptr %p
; CHECK-NOT: store
; CHECK: ret void
define void @found(ptr %p) {
entry:
  %old = load i32, ptr %p
  %idle = icmp eq i32 %old, 0
  br i1 %idle, label %join, label %busy
busy:
  call void @use(i32 %old)
  br label %join
join:
  store i32 0, ptr %p
  ret void
}

; CHECK-LABEL: @written_since(
; CHECK: join:
; CHECK-NEXT: store i32 0, ptr %p
define void @written_since(ptr %p, ptr %q) {
entry:
  %old = load i32, ptr %p
  store i32 1, ptr %q
  %idle = icmp eq i32 %old, 0
  br i1 %idle, label %join, label %busy
busy:
  call void @use(i32 %old)
  br label %join
join:
  store i32 0, ptr %p
  ret void
}
