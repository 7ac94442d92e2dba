; A block on a critical edge is made once enough assignments want it, and not for one cheap one.
; RUN: %opt -passes=dde-ddpde -S %s | FileCheck %s

declare noalias ptr @malloc(i64) nounwind willreturn memory(inaccessiblemem: readwrite) allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"
declare void @free(ptr allocptr nocapture) nounwind willreturn memory(argmem: readwrite, inaccessiblemem: readwrite) allockind("free") "alloc-family"="malloc"
declare void @use(i32, i32, i32)

; CHECK-LABEL: @together(
; CHECK-NEXT: entry:
; CHECK-NEXT:   br i1
; CHECK:      entry.join:
; CHECK-COUNT-3: mul
define void @together(i1 %c, i32 %a) {
entry:
  %x = mul i32 %a, 11
  %y = mul i32 %a, 13
  %z = mul i32 %a, 19
  br i1 %c, label %join, label %other
other:
  br label %join
join:
  %px = phi i32 [ %x, %entry ], [ %a, %other ]
  %py = phi i32 [ %y, %entry ], [ %a, %other ]
  %pz = phi i32 [ %z, %entry ], [ %a, %other ]
  call void @use(i32 %px, i32 %py, i32 %pz)
  ret void
}

; CHECK-LABEL: @alone(
; CHECK-NEXT: entry:
; CHECK-NEXT:   %x = mul
define i32 @alone(i1 %c, i32 %a) {
entry:
  %x = mul i32 %a, 11
  br i1 %c, label %join, label %other
other:
  br label %join
join:
  %px = phi i32 [ %x, %entry ], [ %a, %other ]
  ret i32 %px
}

; The store is cheap, but it holds back the allocation.
; CHECK-LABEL: @filled(
; CHECK-NEXT: entry:
; CHECK-NEXT:   br i1
; CHECK-NOT:    @free
; CHECK:        @malloc
; CHECK-NEXT:   store
; CHECK-NOT:    call void @free
define ptr @filled(i1 %c, i32 %a) {
entry:
  %p = call ptr @malloc(i64 4)
  store i32 %a, ptr %p
  br i1 %c, label %join, label %reject
reject:
  call void @free(ptr %p)
  br label %join
join:
  %result = phi ptr [ %p, %entry ], [ null, %reject ]
  ret ptr %result
}
