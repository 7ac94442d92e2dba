; Accesses that cover less than they seem to: masked, scalable, big-endian or in another address
; space. The AArch64 here is the big-endian one.
; RUN: %S/Inputs/each-pass %plugin %s -mattr=+sve -debugify-level=locations
; debugify cannot make variables of scalable types.
target triple = "aarch64_be-unknown-linux-gnu"

declare void @report(ptr)
declare void @use(i32)

; CHECK-LABEL: @masked_store(
; CHECK: store <4 x i32>
; CHECK: @llvm.masked.store
define void @masked_store(<4 x i32> %x, <4 x i32> %y, <4 x i1> %mask) {
  %local = alloca <4 x i32>
  store <4 x i32> %x, ptr %local
  call void @llvm.masked.store.v4i32.p0(<4 x i32> %y, ptr %local, i32 16, <4 x i1> %mask)
  call void @report(ptr %local)
  ret void
}

; A gather reads the local through a vector of pointers.
; CHECK-LABEL: @gathered(
; CHECK: store i32 7
; CHECK: @llvm.masked.gather
define <2 x i32> @gathered(<2 x i64> %indices, <2 x i1> %mask) {
  %local = alloca [4 x i32]
  store i32 7, ptr %local
  %addresses = getelementptr i32, ptr %local, <2 x i64> %indices
  %v = call <2 x i32> @llvm.masked.gather.v2i32.v2p0(<2 x ptr> %addresses, i32 4, <2 x i1> %mask, <2 x i32> zeroinitializer)
  ret <2 x i32> %v
}

; Sixteen bytes are only the least that the first store writes.
; CHECK-LABEL: @scalable_store(
; CHECK: store <vscale x 4 x i32>
; CHECK: store <4 x i32>
define void @scalable_store(<vscale x 4 x i32> %x, <4 x i32> %y) {
  %local = alloca <vscale x 4 x i32>
  store <vscale x 4 x i32> %x, ptr %local
  store <4 x i32> %y, ptr %local
  call void @report(ptr %local)
  ret void
}

; And the least that the load reads.
; CHECK-LABEL: @scalable_load(
; CHECK: store i32 7
; CHECK: load <vscale x 4 x i32>
define <vscale x 4 x i32> @scalable_load() {
  %local = alloca [64 x i32], align 16
  %field = getelementptr i8, ptr %local, i64 16
  store i32 7, ptr %field
  %v = load <vscale x 4 x i32>, ptr %local
  ret <vscale x 4 x i32> %v
}

; The first byte is the high one.
; CHECK-LABEL: @byte_order(
; CHECK: ret i8 {{1|%first}}
define i8 @byte_order(ptr %p) {
  store i16 258, ptr %p
  %first = load i8, ptr %p
  ret i8 %first
}

; CHECK-LABEL: @other_address_space(
; CHECK: store i32 7
; CHECK: load i32
define i32 @other_address_space(i64 %i) {
  %local = alloca [4 x i32]
  store i32 7, ptr %local
  %far = addrspacecast ptr %local to ptr addrspace(1)
  %element = getelementptr i32, ptr addrspace(1) %far, i64 %i
  %v = load i32, ptr addrspace(1) %element
  ret i32 %v
}

; CHECK-LABEL: @through_an_integer(
; CHECK: store i32 7
; CHECK: load i32
define i32 @through_an_integer(i64 %offset) {
  %local = alloca [4 x i32]
  store i32 7, ptr %local
  %number = ptrtoint ptr %local to i64
  %moved = add i64 %number, %offset
  %element = inttoptr i64 %moved to ptr
  %v = load i32, ptr %element
  ret i32 %v
}

; A mask selects lane by lane, so the select cannot become a branch. The quotient is the bait.
; CHECK-LABEL: @vector_select(
; CHECK: select <4 x i1>
define <4 x i32> @vector_select(i1 %c, i32 %n, <4 x i1> %mask, <4 x i32> %x, <4 x i32> %y) {
entry:
  %bait = udiv i32 1000, %n
  %once = udiv <4 x i32> %x, %y
  %twice = udiv <4 x i32> %once, %y
  %v = select <4 x i1> %mask, <4 x i32> %twice, <4 x i32> %y
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %bait)
  br label %done
done:
  ret <4 x i32> %v
}

!0 = !{!"branch_weights", i32 1, i32 1000}
