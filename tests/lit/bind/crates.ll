; rustc binds every function early. One of Rust's own is then called directly, and one of C's is not.
; RUN: %opt -passes=dde-bind %s | llc -relocation-model=pic | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare void @_RNvCs1_5other4work() nonlazybind
declare void @_ZN5other4rest17h0123456789abcdefE() nonlazybind
declare preserve_mostcc void @_RNvCs1_5other4rare() nonlazybind
declare void @free(ptr) nonlazybind

define void @_RNvCs2_4ours6public() nonlazybind {
  ret void
}

; CHECK-LABEL: caller:
; CHECK: call{{.*}} _RNvCs1_5other4work@PLT
; CHECK: call{{.*}} _ZN5other4rest17h0123456789abcdefE@PLT
; CHECK: call{{.*}} _RNvCs2_4ours6public@PLT
; CHECK: call{{.*}} *_RNvCs1_5other4rare@GOTPCREL
; CHECK: call{{.*}} *free@GOTPCREL
define void @caller(ptr %block) nonlazybind {
  call void @_RNvCs1_5other4work()
  call void @_ZN5other4rest17h0123456789abcdefE()
  call void @_RNvCs2_4ours6public()
  call preserve_mostcc void @_RNvCs1_5other4rare()
  call void @free(ptr %block)
  ret void
}
