; The lean version of the code after an allocation, and what stands in its way.
; RUN: %opt -passes='dde-objects,simplifycfg' -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare noalias ptr @malloc(i64) nounwind allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"
declare void @free(ptr allocptr nocapture) nounwind allockind("free") "alloc-family"="malloc"
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @use(ptr)
declare i1 @ask()
@count = global i64 0

; CHECK-LABEL: @filled_by_a_loop(
; CHECK-NOT: @malloc
; CHECK: br i1 %wanted
; CHECK: @malloc
define void @filled_by_a_loop(i1 %wanted) {
entry:
  %block = call ptr @malloc(i64 64)
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr i8, ptr %block, i64 %i
  store i8 1, ptr %at
  %next = add nuw i64 %i, 1
  %done = icmp eq i64 %next, 64
  br i1 %done, label %test, label %loop
test:
  br i1 %wanted, label %needed, label %end
needed:
  call void @use(ptr %block)
  br label %end
end:
  call void @free(ptr %block)
  ret void
}

; The block goes, and the loop stays.
; CHECK-LABEL: @loop_may_be_endless(
; CHECK-NOT: @malloc
; CHECK: load ptr
; CHECK: br i1
define i8 @loop_may_be_endless(ptr %list) {
entry:
  %block = call ptr @malloc(i64 1)
  store i8 1, ptr %block
  br label %loop
loop:
  %node = phi ptr [ %list, %entry ], [ %next, %loop ]
  %next = load ptr, ptr %node
  %done = icmp eq ptr %next, null
  br i1 %done, label %end, label %loop
end:
  %held = load i8, ptr %block
  call void @free(ptr %block)
  ret i8 %held
}

; A restart would make the call twice.
; CHECK-LABEL: @decided_by_a_call(
; CHECK-NEXT: @malloc
define void @decided_by_a_call() {
  %block = call ptr @malloc(i64 8)
  %wanted = call i1 @ask()
  br i1 %wanted, label %needed, label %end
needed:
  call void @use(ptr %block)
  br label %end
end:
  call void @free(ptr %block)
  ret void
}

; The store waits for the decision, and so runs once.
; CHECK-LABEL: @counted_on_the_way(
; CHECK-NOT: {{store|@malloc}}
; CHECK: br i1 %wanted
; CHECK-COUNT-2: store i64
define void @counted_on_the_way(i1 %wanted) {
  %block = call ptr @malloc(i64 8)
  %old = load i64, ptr @count
  %new = add i64 %old, 1
  store i64 %new, ptr @count
  br i1 %wanted, label %needed, label %end
needed:
  call void @use(ptr %block)
  br label %end
end:
  call void @free(ptr %block)
  ret void
}

; CHECK-LABEL: @read_from_the_source(
; CHECK-NOT: call
; CHECK: getelementptr {{.*}}, ptr %from
; CHECK-NEXT: load i32, {{.*}}, align 1
; CHECK-NEXT: ret
define i32 @read_from_the_source(ptr %from, i64 %size, i64 %i) {
  %block = call ptr @malloc(i64 %size)
  call void @llvm.memcpy.p0.p0.i64(ptr %block, ptr %from, i64 %size, i1 false)
  %at = getelementptr i32, ptr %block, i64 %i
  %item = load i32, ptr %at, align 4
  call void @free(ptr %block)
  ret i32 %item
}

; CHECK-LABEL: @source_has_changed(
; CHECK-NEXT: @malloc
define i32 @source_has_changed(ptr %from, ptr %other, i64 %size, i64 %i) {
  %block = call ptr @malloc(i64 %size)
  call void @llvm.memcpy.p0.p0.i64(ptr %block, ptr %from, i64 %size, i1 false)
  store i32 0, ptr %other
  %at = getelementptr i32, ptr %block, i64 %i
  %item = load i32, ptr %at, align 4
  call void @free(ptr %block)
  ret i32 %item
}

; CHECK-LABEL: @overwritten_somewhere(
; CHECK-NEXT: @malloc
define i8 @overwritten_somewhere(i64 %i) {
  %block = call ptr @malloc(i64 8)
  store i8 1, ptr %block
  %at = getelementptr i8, ptr %block, i64 %i
  store i8 2, ptr %at
  %first = load i8, ptr %block
  call void @free(ptr %block)
  ret i8 %first
}

; CHECK-LABEL: @holder_has_escaped(
; CHECK: @malloc
; CHECK-NEXT: store ptr %block, ptr %holder
define void @holder_has_escaped() {
  %holder = alloca ptr
  call void @use(ptr %holder)
  %block = call ptr @malloc(i64 8)
  store ptr %block, ptr %holder
  call void @use(ptr null)
  call void @free(ptr %block)
  ret void
}

define linkonce_odr void @make(ptr %holder) {
  %block = call ptr @malloc(i64 8)
  store ptr %block, ptr %holder
  ret void
}

define linkonce_odr void @drop(ptr %holder) {
  %block = load ptr, ptr %holder
  call void @free(ptr %block)
  ret void
}

define weak void @replaceable_drop(ptr %holder) {
  call void @drop(ptr %holder)
  ret void
}

; CHECK-LABEL: @made_and_dropped_by_callees(
; CHECK-NOT: call
; CHECK: ret void
define void @made_and_dropped_by_callees() {
  %holder = alloca ptr
  call void @make(ptr %holder)
  call void @drop(ptr %holder)
  ret void
}

; CHECK-LABEL: @callee_may_be_replaced(
; CHECK: call void @make
define void @callee_may_be_replaced() {
  %holder = alloca ptr
  call void @make(ptr %holder)
  call void @replaceable_drop(ptr %holder)
  ret void
}

declare i64 @length(ptr nocapture) nounwind willreturn memory(argmem: read)

define internal noalias ptr @measured(ptr %text) {
  %length = tail call i64 @length(ptr %text)
  %block = call ptr @malloc(i64 8)
  store i64 %length, ptr %block
  ret ptr %block
}

; In this function the callee's call is given a local.
; CHECK-LABEL: @no_longer_a_tail_call(
; CHECK: = call i64 @length(ptr %text)
; CHECK-NEXT: ret
define i64 @no_longer_a_tail_call() {
  %text = alloca [8 x i8]
  call void @use(ptr %text)
  %block = call ptr @measured(ptr %text)
  %length = load i64, ptr %block
  call void @free(ptr %block)
  ret i64 %length
}

; CHECK-LABEL: @for_size(
; CHECK-NEXT: @malloc
define void @for_size(i1 %wanted) optsize {
  %block = call ptr @malloc(i64 8)
  br i1 %wanted, label %needed, label %end
needed:
  call void @use(ptr %block)
  br label %end
end:
  call void @free(ptr %block)
  ret void
}
