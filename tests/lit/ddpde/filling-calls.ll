; A call whose one effect is to write a local sinks and dies as a store does.
; RUN: %opt -passes=dde-ddpde -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s

declare void @build(ptr nocapture, ptr nocapture readonly) nounwind willreturn nosync nofree memory(argmem: readwrite)
declare void @build_two(ptr nocapture, ptr nocapture) nounwind willreturn nosync nofree memory(argmem: readwrite)
declare void @build_or_throw(ptr nocapture) willreturn nosync nofree memory(argmem: write)
declare void @build_and_count(ptr nocapture) nounwind willreturn nosync nofree
declare void @show(ptr)

; CHECK-LABEL: @sinks(
; CHECK-NOT: call
; CHECK: use:
; CHECK-NEXT: call void @build(ptr %local, ptr %p)
; CHECK-NEXT: call void @build(ptr %local, ptr %q)
define void @sinks(i1 %c, ptr %p, ptr %q) {
  %local = alloca [64 x i8]
  call void @build(ptr %local, ptr %p)
  call void @build(ptr %local, ptr %q)
  br i1 %c, label %use, label %skip
use:
  call void @show(ptr %local)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @source_changes(
; CHECK: call void @build
; CHECK-NEXT: store
define void @source_changes(i1 %c, ptr %p, ptr %q) {
  %local = alloca [64 x i8]
  call void @build(ptr %local, ptr %p)
  store i8 0, ptr %q
  br i1 %c, label %use, label %skip
use:
  call void @show(ptr %local)
  ret void
skip:
  ret void
}

; CHECK-LABEL: @has_another_effect(
; CHECK: call void @build_or_throw
; CHECK-NEXT: call void @build_and_count
; CHECK-NEXT: call void @build_two
; CHECK-NEXT: br i1
define void @has_another_effect(i1 %c, ptr %p) {
  %a = alloca [64 x i8]
  %b = alloca [64 x i8]
  %d = alloca [64 x i8]
  call void @build_or_throw(ptr %a)
  call void @build_and_count(ptr %b)
  call void @build_two(ptr %d, ptr %p)
  br i1 %c, label %use, label %skip
use:
  call void @show(ptr %a)
  call void @show(ptr %b)
  call void @show(ptr %d)
  ret void
skip:
  ret void
}
