; In 16 bits the second length is the greater: 8536 and 3000, if %n is -27000.
; RUN: %opt -passes=dde-copies -verify-each -S %s | FileCheck %s
; CHECK-COUNT-2: call void @llvm.memset

target datalayout = "e-p:16:16"
declare void @llvm.memset.p0.i16(ptr, i8, i16, i1)
define void @wraps(ptr %p, i16 %n) {
  %a = add i16 %n, 30000
  %b = add i16 %n, -30000
  call void @llvm.memset.p0.i16(ptr %p, i8 0, i16 %a, i1 false)
  call void @llvm.memset.p0.i16(ptr %p, i8 0, i16 %b, i1 false)
  ret void
}
