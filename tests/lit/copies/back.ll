; A copy back to where the bytes came from goes, with the local between, unless a side may have changed.
; RUN: %opt -passes='dde-copies<late>' -S %s | FileCheck %s

; CHECK-LABEL: @tag_changed(
; CHECK-NOT: memcpy
define void @tag_changed(ptr %page) {
  %saved = alloca [600 x i8]
  %from = getelementptr i8, ptr %page, i64 1
  call void @llvm.memcpy.p0.p0.i64(ptr %saved, ptr %from, i64 600, i1 false)
  store i8 1, ptr %page
  %to = getelementptr i8, ptr %page, i64 1
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %saved, i64 600, i1 false)
  ret void
}

; CHECK-LABEL: @payload_changed(
; CHECK-COUNT-2: memcpy
define void @payload_changed(ptr %page) {
  %saved = alloca [600 x i8]
  %from = getelementptr i8, ptr %page, i64 1
  call void @llvm.memcpy.p0.p0.i64(ptr %saved, ptr %from, i64 600, i1 false)
  store i16 1, ptr %page
  %to = getelementptr i8, ptr %page, i64 1
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %saved, i64 600, i1 false)
  ret void
}
