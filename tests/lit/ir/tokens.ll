; Values that no phi may merge, and operands that have to stay constants.
; RUN: %S/Inputs/each-pass %plugin %s -mattr=+amx-int8
target triple = "x86_64-unknown-linux-gnu"

declare void @use(i32)
declare i32 @vote(i32) convergent nounwind willreturn memory(none)

; CHECK-LABEL: @convergence_token(
; CHECK: @llvm.experimental.convergence.anchor
; CHECK: call i32 @vote
; CHECK: br i1
define void @convergence_token(i1 %c, i32 %x) convergent {
entry:
  %token = call token @llvm.experimental.convergence.anchor()
  %bait = udiv i32 1000, %x
  %v = call i32 @vote(i32 %x) [ "convergencectrl"(token %token) ]
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  call void @use(i32 %bait)
  br label %done
done:
  ret void
}

; The calls match but for an argument that must be immediate, and for the callee.
; CHECK-LABEL: @immediate_arguments(
; CHECK-NOT: phi {{i1|ptr}}
; CHECK: {{^}}}
define void @immediate_arguments(i1 %c, i1 %d, i32 %x) {
entry:
  br i1 %c, label %left, label %right
left:
  %a = call i32 @llvm.ctlz.i32(i32 %x, i1 true)
  %e = call i32 @llvm.ctpop.i32(i32 %x)
  br label %join
right:
  %b = call i32 @llvm.ctlz.i32(i32 %x, i1 false)
  %f = call i32 @llvm.bswap.i32(i32 %x)
  br label %join
join:
  %v = phi i32 [ %a, %left ], [ %b, %right ]
  %w = phi i32 [ %e, %left ], [ %f, %right ]
  br i1 %d, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  call void @use(i32 %w)
  br label %done
done:
  ret void
}

; Likewise the index of a field, and the operand of a thread-local address.
@first = thread_local global i32 0
@second = thread_local global i32 0

; CHECK-LABEL: @constant_operands(
; CHECK: ret void
define void @constant_operands(i1 %c, i1 %d, ptr %p) {
entry:
  br i1 %c, label %left, label %right
left:
  %a = getelementptr { i8, i32, i64 }, ptr %p, i64 0, i32 1
  %e = call ptr @llvm.threadlocal.address.p0(ptr @first)
  br label %join
right:
  %b = getelementptr { i8, i32, i64 }, ptr %p, i64 0, i32 2
  %f = call ptr @llvm.threadlocal.address.p0(ptr @second)
  br label %join
join:
  %field = phi ptr [ %a, %left ], [ %b, %right ]
  %variable = phi ptr [ %e, %left ], [ %f, %right ]
  br i1 %d, label %rare, label %done, !prof !0
rare:
  store ptr %field, ptr %variable
  br label %done
done:
  ret void
}

; A tile has no constant, not even poison.
; CHECK-LABEL: @tiles(
; CHECK: @llvm.x86.tilestored64.internal
define void @tiles(i1 %c, ptr %p, <256 x i32> %x) {
entry:
  %tile = bitcast <256 x i32> %x to x86_amx
  %unused = bitcast <256 x i32> %x to x86_amx
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @llvm.x86.tilestored64.internal(i16 8, i16 8, ptr %p, i64 64, x86_amx %tile)
  br label %done
done:
  ret void
}

; Intrinsics that only carry facts, and one whose operand is metadata.
; CHECK-LABEL: @hints(
; CHECK: @llvm.sideeffect
; CHECK: @llvm.read_volatile_register
define i64 @hints(i1 %c, ptr %p) {
entry:
  call void @llvm.assume(i1 true) [ "align"(ptr %p, i64 16), "nonnull"(ptr %p) ]
  %start = call ptr @llvm.invariant.start.p0(i64 4, ptr %p)
  %size = call i64 @llvm.objectsize.i64.p0(ptr %p, i1 false, i1 true, i1 false)
  %likely = call i1 @llvm.expect.i1(i1 %c, i1 false)
  call void @llvm.sideeffect()
  call void @llvm.pseudoprobe(i64 1, i64 1, i32 0, i64 -1)
  %stack = call i64 @llvm.read_volatile_register.i64(metadata !1)
  br i1 %likely, label %rare, label %done
rare:
  call void @llvm.invariant.end.p0(ptr %start, i64 4, ptr %p)
  ret i64 %size
done:
  ret i64 %stack
}

!0 = !{!"branch_weights", i32 1, i32 1000}
!1 = !{!"rsp"}
