; What must hold for a local to live in the other side of its copy.
; RUN: %opt -passes=dde-copies -verify-each -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare noalias ptr @malloc(i64) nounwind allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc"
declare void @fill(ptr nocapture) nounwind willreturn nosync nofree memory(argmem: readwrite)
declare i8 @read(ptr nocapture readonly) nounwind willreturn memory(argmem: read)
declare void @release_all(ptr) nounwind willreturn nosync memory(argmem: readwrite, inaccessiblemem: readwrite)
declare void @may_stop() memory(none)
declare void @abort() noreturn

; CHECK-LABEL: @filled_by_a_loop(
; CHECK-NEXT: entry:
; CHECK-NEXT: %to = getelementptr
; CHECK-NOT: {{alloca|memcpy}}
; CHECK: ret void
define void @filled_by_a_loop(ptr %rows, i64 %row) {
entry:
  %own = alloca [64 x i8], align 8
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr i8, ptr %own, i64 %i
  %old = load i8, ptr %at
  %new = add i8 %old, 1
  store i8 %new, ptr %at
  %next = add nuw i64 %i, 1
  %done = icmp eq i64 %next, 64
  br i1 %done, label %end, label %loop
end:
  %to = getelementptr [64 x i8], ptr %rows, i64 %row
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @loop_may_be_endless(
; CHECK: memcpy{{.*}}%own
define void @loop_may_be_endless(ptr %to, i64 %i, i1 %done) {
entry:
  %own = alloca [64 x i8], align 8
  br label %loop
loop:
  %at = getelementptr i8, ptr %own, i64 %i
  %old = load i8, ptr %at
  %new = add i8 %old, 1
  store i8 %new, ptr %at
  br i1 %done, label %end, label %loop
end:
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @kept_from_earlier_rounds(
; CHECK: memcpy{{.*}}%own
define void @kept_from_earlier_rounds(ptr %rows) {
entry:
  %own = alloca [64 x i8], align 8
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %to = getelementptr [64 x i8], ptr %rows, i64 %i
  %at = getelementptr i8, ptr %own, i64 %i
  %old = load i8, ptr %at
  %new = add i8 %old, 1
  store i8 %new, ptr %at
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  %next = add nuw i64 %i, 1
  %done = icmp eq i64 %next, 64
  br i1 %done, label %end, label %loop
end:
  ret void
}

; CHECK-LABEL: @cleared_in_each_round(
; CHECK-NOT: {{alloca|memcpy}}
; CHECK: ret void
define void @cleared_in_each_round(ptr %rows) {
entry:
  %own = alloca [64 x i8], align 8
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  call void @llvm.memset.p0.i64(ptr %own, i8 0, i64 64, i1 false)
  %at = getelementptr i8, ptr %own, i64 %i
  %old = load i8, ptr %at
  %new = add i8 %old, 1
  store i8 %new, ptr %at
  %to = getelementptr [64 x i8], ptr %rows, i64 %i
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  %next = add nuw i64 %i, 1
  %done = icmp eq i64 %next, 64
  br i1 %done, label %end, label %loop
end:
  ret void
}

; CHECK-LABEL: @copied_again(
; CHECK: memcpy{{.*}}%own
define void @copied_again(ptr %to) {
entry:
  %own = alloca [64 x i8], align 8
  store i8 1, ptr %own
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  store i8 2, ptr %to
  %next = add nuw i64 %i, 1
  %done = icmp eq i64 %next, 64
  br i1 %done, label %end, label %loop
end:
  ret void
}

; CHECK-LABEL: @copy_may_not_run(
; CHECK: memcpy{{.*}}%own
define void @copy_may_not_run(ptr noalias dead_on_unwind sret([8 x i8]) %to, i64 %i, i1 %fits) {
entry:
  %own = alloca [64 x i8], align 8
  %at = getelementptr i8, ptr %own, i64 %i
  %old = load i8, ptr %at
  %new = add i8 %old, 1
  store i8 %new, ptr %at
  br i1 %fits, label %copy, label %end
copy:
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  br label %end
end:
  ret void
}

; CHECK-LABEL: @call_may_not_return(
; CHECK: memcpy{{.*}}%own
define void @call_may_not_return(ptr noalias %to, i64 %i) {
entry:
  %own = alloca [64 x i8], align 8
  %at = getelementptr i8, ptr %own, i64 %i
  %old = load i8, ptr %at
  %new = add i8 %old, 1
  store i8 %new, ptr %at
  call void @may_stop()
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @target_is_read_between(
; CHECK: memcpy{{.*}}%own
define i8 @target_is_read_between(ptr %to, ptr %other, i64 %i) {
entry:
  %own = alloca [64 x i8], align 8
  %at = getelementptr i8, ptr %own, i64 %i
  %old = load i8, ptr %at
  %new = add i8 %old, 1
  store i8 %new, ptr %at
  %seen = load i8, ptr %other
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret i8 %seen
}

; CHECK-LABEL: @read_after_the_copy(
; CHECK: memcpy{{.*}}%own
define i8 @read_after_the_copy(ptr %to, i64 %i) {
entry:
  %own = alloca [64 x i8], align 8
  %at = getelementptr i8, ptr %own, i64 %i
  %old = load i8, ptr %at
  %new = add i8 %old, 1
  store i8 %new, ptr %at
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  store i8 0, ptr %to
  %seen = load i8, ptr %own
  ret i8 %seen
}

; The copies may give a new type to the bytes that stay the same.
; CHECK-LABEL: @copied_out_and_back(
; CHECK-COUNT-2: memcpy
; CHECK: ret void
define void @copied_out_and_back(ptr %to, i64 %i) {
entry:
  %own = alloca [64 x i8], align 8
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %to, i64 64, i1 false)
  %at = getelementptr i8, ptr %own, i64 %i
  %old = load i8, ptr %at
  %new = add i8 %old, 1
  store i8 %new, ptr %at
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; A callee may see the address, and has its own idea of the type.
; CHECK-LABEL: @filled_by_a_call(
; CHECK: memcpy{{.*}}%own
define void @filled_by_a_call(ptr noalias %to) {
entry:
  %own = alloca [64 x i8], align 8
  call void @fill(ptr %own)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; CHECK-LABEL: @read_by_a_call(
; CHECK: memcpy{{.*}}%own
define i8 @read_by_a_call(ptr %from) {
entry:
  %own = alloca [64 x i8], align 8
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 64, i1 false), !tbaa.struct !{}
  %item = call i8 @read(ptr %own)
  ret i8 %item
}

; CHECK-LABEL: @address_is_compared(
; CHECK: memcpy{{.*}}%own
define i1 @address_is_compared(ptr %from) {
entry:
  %own = alloca [64 x i8], align 8
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 64, i1 false)
  %same = icmp eq ptr %own, %from
  ret i1 %same
}

; CHECK-LABEL: @address_is_stored(
; CHECK: memcpy{{.*}}%own
define void @address_is_stored(ptr noalias %from, ptr noalias %holder) {
entry:
  %own = alloca [64 x i8], align 8
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 64, i1 false)
  store ptr %own, ptr %holder
  ret void
}

; CHECK-LABEL: @source_may_be_released(
; CHECK: memcpy{{.*}}%own
define i8 @source_may_be_released(ptr noalias %from, ptr %arena) {
entry:
  %own = alloca [64 x i8], align 8
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 64, i1 false)
  call void @release_all(ptr %arena)
  %item = load i8, ptr %own
  ret i8 %item
}

; CHECK-LABEL: @read_in_the_next_round(
; CHECK: memcpy{{.*}}%own
define void @read_in_the_next_round(ptr %from, ptr %sum) {
entry:
  %own = alloca [64 x i8], align 8
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %from, i64 64, i1 false)
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %item = load i8, ptr %own
  store i8 %item, ptr %sum
  %next = add nuw i64 %i, 1
  %done = icmp eq i64 %next, 64
  br i1 %done, label %end, label %loop
end:
  ret void
}

; CHECK-LABEL: @promises_end(
; CHECK: store ptr null, ptr %to, align 1{{$}}
define void @promises_end(ptr %to) {
entry:
  %own = alloca [64 x i8], align 8
  store ptr null, ptr %own, !invariant.group !{}, !nontemporal !{i32 1}
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}

; The allocation stays where it is, and the writes come down.
; CHECK-LABEL: @boxed(
; CHECK-NEXT: entry:
; CHECK-NEXT: @malloc
; CHECK: copy:
; CHECK: store i8 1, ptr %to
; CHECK: store i8 2, ptr %at
; CHECK-NEXT: ret
define ptr @boxed(i64 %i) {
entry:
  %own = alloca [64 x i8], align 8
  %field = getelementptr i8, ptr %own, i64 8
  store i8 1, ptr %own
  %to = call ptr @malloc(i64 64)
  %at = getelementptr i8, ptr %field, i64 %i
  store i8 2, ptr %at
  %failed = icmp eq ptr %to, null
  br i1 %failed, label %failure, label %copy
failure:
  call void @abort()
  unreachable
copy:
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret ptr %to
}

; CHECK-LABEL: @written_on_one_side(
; CHECK: memcpy{{.*}}%own
define void @written_on_one_side(ptr %to, i1 %c) {
entry:
  %own = alloca [64 x i8], align 8
  store i8 1, ptr %own
  br i1 %c, label %more, label %copy
more:
  store i8 2, ptr %own
  br label %copy
copy:
  call void @may_stop()
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %own, i64 64, i1 false)
  ret void
}
