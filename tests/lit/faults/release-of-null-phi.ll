; Several releases below the paths that lose the block. SSA repair may give one a phi of nulls, and
; Rust's allocator must not get that.
; RUN: %opt -passes='dde-ddpde<textbook>' -verify-each -S %s | FileCheck %s

declare noalias ptr @__rust_alloc(i64, i64 allocalign) nounwind allockind("alloc,uninitialized,aligned") allocsize(0) "alloc-family"="__rust_alloc"
declare void @__rust_dealloc(ptr allocptr nocapture, i64, i64) nounwind allockind("free") "alloc-family"="__rust_alloc"
declare void @use(ptr)
declare void @note()

; CHECK-LABEL: @releases(
; CHECK: used:
; CHECK-NEXT: call ptr @__rust_alloc
; CHECK-NOT: call void @__rust_dealloc
; CHECK: {{^}}}
define void @releases(i1 %a, i1 %b, i1 %c, i1 %d) {
  %block = call ptr @__rust_alloc(i64 32, i64 8)
  br i1 %a, label %used, label %unused
used:
  call void @use(ptr %block)
  ret void
unused:
  br i1 %b, label %left, label %right
left:
  br i1 %c, label %middle, label %last
right:
  br i1 %d, label %early, label %middle
middle:
  call void @note()
  br label %last
last:
  call void @__rust_dealloc(ptr %block, i64 32, i64 8)
  ret void
early:
  call void @__rust_dealloc(ptr %block, i64 32, i64 8)
  ret void
}
