target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-unknown-linux-gnu"

@g0 = global [32 x i8] zeroinitializer, align 16
@g1 = global [32 x i8] zeroinitializer, align 16
@slots = global [4 x ptr] zeroinitializer, align 16
@flag = global [8 x i32] zeroinitializer, align 16

declare i32 @opaque(ptr, i32)
declare i32 @returning(ptr, i32) nounwind willreturn
declare i32 @borrow(ptr nocapture, i32)
declare void @fail(ptr, i32) cold noreturn
declare void @emit(i32) nounwind willreturn nosync nofree memory(inaccessiblemem: readwrite)
declare void @emit_double(double) nounwind willreturn nosync nofree memory(inaccessiblemem: readwrite)
declare i32 @next() nounwind willreturn nosync nofree memory(inaccessiblemem: readwrite)
declare i32 @mix(i32, i32) nounwind willreturn nosync speculatable memory(none)
declare i32 @quotient(i32, i32) nounwind willreturn nosync memory(none)
declare i32 @require(i1) nounwind nosync memory(none)
declare i32 @validate(i1) willreturn nosync memory(none)
declare ptr @identity(ptr) nounwind willreturn nosync memory(none)
declare i32 @digest(ptr nocapture) nounwind willreturn nosync nofree memory(argmem: read)
declare i32 @peek(ptr nocapture) nounwind willreturn nosync nofree memory(read)
declare i32 @peek_through(ptr nocapture) nounwind willreturn nosync nofree memory(read)
declare void @fill(ptr nocapture writeonly, i32) nounwind willreturn nosync nofree memory(argmem: write)
declare void @initialize(ptr nocapture initializes((0, 8)), i32) nounwind willreturn nosync nofree memory(read, argmem: readwrite)
declare i32 @update(ptr nocapture, i32) nounwind willreturn nosync nofree memory(argmem: readwrite)
declare noalias ptr @malloc(i64) nounwind willreturn nofree allockind("alloc,uninitialized") allocsize(0) memory(inaccessiblemem: readwrite) "alloc-family"="malloc"
declare noalias ptr @calloc(i64, i64) nounwind willreturn nofree allockind("alloc,zeroed") allocsize(0,1) memory(inaccessiblemem: readwrite) "alloc-family"="malloc"
declare void @free(ptr allocptr nocapture) nounwind willreturn allockind("free") memory(argmem: readwrite, inaccessiblemem: readwrite) "alloc-family"="malloc"
declare i32 @__gxx_personality_v0(...)
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.memmove.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.lifetime.start.p0(i64, ptr)
declare void @llvm.lifetime.end.p0(i64, ptr)
declare void @llvm.assume(i1)
declare void @llvm.experimental.noalias.scope.decl(metadata)
declare i32 @llvm.smin.i32(i32, i32)
declare i32 @llvm.umax.i32(i32, i32)
declare i32 @llvm.usub.sat.i32(i32, i32)

!0 = !{!"root"}
!1 = !{!"int", !0, i64 0}
!2 = !{!"long", !0, i64 0}
!3 = !{!1, !1, i64 0}
!4 = !{!2, !2, i64 0}
!5 = !{}
!6 = !{i32 0, i32 8}
!7 = !{i32 -4, i32 1000000}
!8 = !{!"branch_weights", i32 1, i32 200}
!9 = !{!"branch_weights", i32 200, i32 1}
!10 = distinct !{!10, !11}
!11 = !{!"llvm.loop.mustprogress"}
!12 = !{!13}
!13 = distinct !{!13, !14}
!14 = distinct !{!14}
