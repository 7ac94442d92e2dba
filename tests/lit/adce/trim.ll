; RUN: for chains in instruction block interval; do %opt -passes="dde-adce<chains=$chains>" -verify-each -S %s | FileCheck %s || exit 1; done

; CHECK-LABEL: @both_ends(
; CHECK:         [[AT:%.*]] = getelementptr inbounds i8, ptr %p, i64 16
; CHECK-NEXT:    @llvm.memset.p0.i64(ptr align 16 [[AT]], i8 7, i64 32,
; CHECK-NOT:     @llvm.memset
define void @both_ends(ptr %p) {
  call void @llvm.memset.p0.i64(ptr align 64 dereferenceable(64) %p, i8 7, i64 64, i1 false)
  store i128 1, ptr %p
  %tail = getelementptr i8, ptr %p, i64 48
  store i128 2, ptr %tail
  ret void
}

; CHECK-LABEL: @middle_of_a_copy(
; CHECK-NEXT:    @llvm.memcpy.p0.p0.i64(ptr align 1 %p, ptr align 1 %q, i64 16,
; CHECK-NEXT:    [[TO:%.*]] = getelementptr inbounds i8, ptr %p, i64 48
; CHECK-NEXT:    [[FROM:%.*]] = getelementptr inbounds i8, ptr %q, i64 48
; CHECK-NEXT:    @llvm.memcpy.p0.p0.i64(ptr align 1 [[TO]], ptr align 1 [[FROM]], i64 16,
define void @middle_of_a_copy(ptr %p, ptr %q) {
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %q, i64 64, i1 false)
  %middle = getelementptr i8, ptr %p, i64 16
  store i256 1, ptr %middle
  ret void
}

; CHECK-LABEL: @a_move_is_not_split(
; CHECK-NEXT:    @llvm.memmove.p0.p0.i64(ptr %p, ptr %q, i64 64,
define void @a_move_is_not_split(ptr %p, ptr %q) {
  call void @llvm.memmove.p0.p0.i64(ptr %p, ptr %q, i64 64, i1 false)
  %middle = getelementptr i8, ptr %p, i64 16
  store i256 1, ptr %middle
  ret void
}

; CHECK-LABEL: @not_split_for_size(
; CHECK-NEXT:    @llvm.memset.p0.i64(ptr %p, i8 0, i64 64,
define void @not_split_for_size(ptr %p) optsize {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 64, i1 false)
  %middle = getelementptr i8, ptr %p, i64 16
  store i256 1, ptr %middle
  ret void
}

; Twenty-eight bytes take as many stores as thirty-two.
; CHECK-LABEL: @no_cheaper(
; CHECK-NEXT:    @llvm.memset.p0.i64(ptr %p, i8 0, i64 32,
define void @no_cheaper(ptr %p) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 32, i1 false)
  store i32 1, ptr %p
  ret void
}

; The live bytes are the last twenty, and whole stores must not pass the end.
; CHECK-LABEL: @widened_inward(
; CHECK:         [[AT:%.*]] = getelementptr inbounds i8, ptr %p, i64 36
; CHECK-NEXT:    @llvm.memset.p0.i64(ptr align 1 [[AT]], i8 0, i64 32,
define void @widened_inward(ptr %p) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 68, i1 false)
  store i384 1, ptr %p
  ret void
}

; InstCombine would copy eight bytes as one integer, which is all poison if one byte is.
; CHECK-LABEL: @copy_stays_wide(
; CHECK:         @llvm.memcpy.p0.p0.i64(ptr align 1 %p, ptr align 1 %q, i64 16,
define void @copy_stays_wide(ptr %p, ptr %q) {
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %q, i64 32, i1 false)
  %rest = getelementptr i8, ptr %p, i64 8
  store i192 1, ptr %rest
  ret void
}

declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.memmove.p0.p0.i64(ptr, ptr, i64, i1)
