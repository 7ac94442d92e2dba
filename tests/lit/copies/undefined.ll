; A copy of no value into a local goes. Any other memory may hold poison, and another file may give a global its value.
; RUN: %opt -passes='dde-copies<undefined>' -S %s | FileCheck %s
@none = private constant [64 x i8] undef
@weak = weak constant [64 x i8] undef
declare void @look(ptr)

; CHECK: alloca
; CHECK-NEXT: memcpy{{.*}}%local, ptr @weak
; CHECK-NEXT: memcpy{{.*}}%other, ptr @none
; CHECK-NEXT: @look
define void @f(ptr %other) {
  %local = alloca [64 x i8]
  call void @llvm.memcpy.p0.p0.i64(ptr %local, ptr @none, i64 64, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %local, ptr @weak, i64 64, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %other, ptr @none, i64 64, i1 false)
  call void @look(ptr %local)
  ret void
}
