; The stack: variable-length arrays, lifetimes, special arguments and variadic functions.
; RUN: %S/Inputs/each-pass %plugin %s
target triple = "x86_64-unknown-linux-gnu"

declare void @use(i32)
declare void @report(ptr)
declare void @by_value(ptr byval([16 x i32]))
declare void @in_alloca(ptr inalloca(i32))
declare swiftcc void @may_fail(ptr swifterror)
declare void @free(ptr allocptr nocapture) nounwind willreturn allockind("free") memory(argmem: readwrite, inaccessiblemem: readwrite) "alloc-family"="malloc"

; The bait: this one may move.
; CHECK-LABEL: @ordinary(
; CHECK: load i32
define void @ordinary(i1 %c, ptr %p) {
entry:
  %v = load i32, ptr %p
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; The array ends at the stackrestore.
; CHECK-LABEL: @stack_restore(
; CHECK: load i32
; CHECK: @llvm.stackrestore
define void @stack_restore(i1 %c, i64 %n) {
entry:
  %mark = call ptr @llvm.stacksave.p0()
  %array = alloca i32, i64 %n
  call void @report(ptr %array)
  %v = load i32, ptr %array
  call void @llvm.stackrestore.p0(ptr %mark)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; A local ends at its marker.
; CHECK-LABEL: @lifetime_end(
; CHECK: load i32
; CHECK: @llvm.lifetime.end
define void @lifetime_end(i1 %c, i64 %n) {
entry:
  %local = alloca i32
  call void @llvm.lifetime.start.p0(i64 4, ptr %local)
  call void @report(ptr %local)
  %v = load i32, ptr %local
  call void @llvm.lifetime.end.p0(i64 4, ptr %local)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; An allocation ends at its free.
; CHECK-LABEL: @freed(
; CHECK: load i32
; CHECK: @free
define void @freed(i1 %c, ptr %p) {
entry:
  %v = load i32, ptr %p
  call void @free(ptr %p)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; Each va_arg advances the list, used or not.
; CHECK-LABEL: @variadic(
; CHECK: @llvm.va_start
; CHECK: va_arg
; CHECK: va_arg
; CHECK: @llvm.va_end
define void @variadic(i1 %c, ...) {
entry:
  %list = alloca [24 x i8], align 8
  call void @llvm.va_start.p0(ptr %list)
  %skipped = va_arg ptr %list, i32
  %v = va_arg ptr %list, i32
  call void @llvm.va_end.p0(ptr %list)
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; Each round makes a new array, so the store is neither invariant nor overwritten.
; CHECK-LABEL: @array_in_loop(
; CHECK: alloca i32, i64
; CHECK: store i32 1
; CHECK: call void @report
define void @array_in_loop(i1 %c, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 1, %entry ], [ %next, %latch ]
  %previous = phi ptr [ null, %entry ], [ %array, %latch ]
  %array = alloca i32, i64 %n
  store i32 1, ptr %array
  br i1 %c, label %rare, label %latch, !prof !0
rare:
  call void @report(ptr %previous)
  br label %latch
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; A byval argument is read at the call, even a tail call that otherwise touches no memory.
; CHECK-LABEL: @passed_by_value(
; CHECK: @llvm.memset
; CHECK: call void @by_value
define void @passed_by_value() {
  %local = alloca [16 x i32]
  call void @llvm.memset.p0.i64(ptr %local, i8 1, i64 64, i1 false)
  tail call void @by_value(ptr byval([16 x i32]) %local) memory(inaccessiblemem: readwrite, argmem: read)
  ret void
}

; The caller reads what is returned in memory.
; CHECK-LABEL: @returned_in_memory(
; CHECK: store i32 1, ptr %result
define void @returned_in_memory(ptr noalias sret(i32) %result, ptr byval(i32) %copy) {
  store i32 1, ptr %result
  store i32 2, ptr %copy
  ret void
}

; CHECK-LABEL: @argument_area(
; CHECK: alloca inalloca
; CHECK: store i32 1
; CHECK: call void @in_alloca
define void @argument_area(i1 %c) {
entry:
  %mark = call ptr @llvm.stacksave.p0()
  %area = alloca inalloca i32
  store i32 1, ptr %area
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @in_alloca(ptr inalloca(i32) %area)
  br label %done
done:
  call void @llvm.stackrestore.p0(ptr %mark)
  ret void
}

; A swifterror slot may only be loaded, stored and passed: no phi may merge two of them.
; CHECK-LABEL: @swift_error(
; CHECK-NOT: phi ptr {{.*}}%first
; CHECK: ret ptr
define ptr @swift_error(i1 %c, i1 %d) {
entry:
  %first = alloca swifterror ptr
  %second = alloca swifterror ptr
  store ptr null, ptr %first
  store ptr null, ptr %second
  br i1 %c, label %left, label %right
left:
  call swiftcc void @may_fail(ptr swifterror %first)
  %a = load ptr, ptr %first
  br label %join
right:
  call swiftcc void @may_fail(ptr swifterror %second)
  %b = load ptr, ptr %second
  br label %join
join:
  %error = phi ptr [ %a, %left ], [ %b, %right ]
  br i1 %d, label %rare, label %done, !prof !0
rare:
  call void @report(ptr %error)
  br label %done
done:
  ret ptr null
}

!0 = !{!"branch_weights", i32 1, i32 1000}
