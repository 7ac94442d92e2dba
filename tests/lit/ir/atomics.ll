; Atomic and volatile accesses stay where they are, and no store appears on a path that had none.
; RUN: %S/Inputs/each-pass %plugin %s
target triple = "x86_64-unknown-linux-gnu"

@shared = global i32 0
declare void @use(i32)
declare void @publish(ptr)
declare void @wait() nounwind willreturn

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

; A volatile load is an effect.
; CHECK-LABEL: @volatile_load(
; CHECK: load volatile
; CHECK: br i1
define void @volatile_load(i1 %c, ptr %p) {
entry:
  %v = load volatile i32, ptr %p
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; So is an ordered one.
; CHECK-LABEL: @acquire_load(
; CHECK: load atomic
; CHECK: br i1
define void @acquire_load(i1 %c, ptr %p) {
entry:
  %v = load atomic i32, ptr %p acquire, align 4
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; A fence stores nothing, yet it holds a load back.
; CHECK-LABEL: @fence(
; CHECK: load i32
; CHECK: fence
define void @fence(i1 %c, ptr %p) {
entry:
  %v = load i32, ptr %p
  fence release
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; After the release another thread may write.
; CHECK-LABEL: @release_store(
; CHECK: load i32
; CHECK: store atomic
define void @release_store(i1 %c, ptr noalias %flag) {
entry:
  %v = load i32, ptr @shared
  store atomic i32 1, ptr %flag release, align 4
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; These write, whoever needs their results.
; CHECK-LABEL: @read_modify_write(
; CHECK: atomicrmw
; CHECK: cmpxchg
; CHECK: br i1
define void @read_modify_write(i1 %c, ptr %p) {
entry:
  %old = atomicrmw add ptr %p, i32 1 monotonic
  %pair = cmpxchg ptr %p, i32 %old, i32 0 seq_cst seq_cst
  %v = extractvalue { i32, i1 } %pair, 0
  br i1 %c, label %rare, label %done, !prof !0
rare:
  call void @use(i32 %v)
  br label %done
done:
  ret void
}

; CHECK-LABEL: @volatile_behind_select(
; CHECK-NOT: br i1
; CHECK: load volatile
define i32 @volatile_behind_select(i1 %c, ptr %p, i32 %x) {
  %loaded = load volatile i32, ptr %p
  %once = udiv i32 %loaded, %x
  %twice = udiv i32 %once, %x
  %v = select i1 %c, i32 %twice, i32 0, !prof !0
  ret i32 %v
}

; CHECK-LABEL: @volatile_local(
; CHECK: @llvm.memset{{.*}}i1 true
; CHECK-COUNT-2: store volatile
define void @volatile_local() {
  %local = alloca [64 x i8]
  call void @llvm.memset.p0.i64(ptr %local, i8 0, i64 64, i1 true)
  store volatile i32 1, ptr %local
  store volatile i32 1, ptr %local
  ret void
}

; CHECK-LABEL: @reload_after_acquire(
; CHECK: load i32, ptr @shared
; CHECK: load atomic
; CHECK: load i32, ptr @shared
define i32 @reload_after_acquire(ptr noalias %flag) {
  %before = load i32, ptr @shared
  %seen = load atomic i32, ptr %flag acquire, align 4
  %after = load i32, ptr @shared
  %v = sub i32 %after, %before
  ret i32 %v
}

; CHECK-LABEL: @store_before_release(
; CHECK: store i32 1, ptr @shared
; CHECK: store atomic
define void @store_before_release(i1 %c, ptr noalias %flag) {
entry:
  store i32 1, ptr @shared
  store atomic i32 1, ptr %flag release, align 4
  br i1 %c, label %done, label %again, !prof !0
again:
  store i32 2, ptr @shared
  br label %done
done:
  ret void
}

; From the second round on, the callee may hand the local to another thread.
; CHECK-LABEL: @escapes_later_in_loop(
; CHECK: store i32 %i
; CHECK: call void @wait
define void @escapes_later_in_loop(i32 %n) {
entry:
  %local = alloca i32
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  store i32 %i, ptr %local
  call void @wait()
  %first = icmp eq i32 %i, 0
  br i1 %first, label %escape, label %latch, !prof !0
escape:
  call void @publish(ptr %local)
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; A function that only writes gains no load, and its store stays conditional.
; CHECK-LABEL: @write_only(
; CHECK-NOT: {{load|store}} i32
; CHECK: br i1
; CHECK-NOT: load i32
; CHECK: store i32
; CHECK-NOT: load i32
; CHECK: {{^}}}
define void @write_only(i32 %n, i32 %key) memory(write) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %hit = icmp ugt i32 %i, %key
  br i1 %hit, label %write, label %latch
write:
  store i32 %i, ptr @shared
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; An unordered atomic load cannot take its value from a plain one.
; CHECK-LABEL: @unordered(
; CHECK: load atomic
define i32 @unordered(ptr %p) {
  %plain = load i32, ptr %p
  %atomic = load atomic i32, ptr %p unordered, align 4
  %v = add i32 %plain, %atomic
  ret i32 %v
}

!0 = !{!"branch_weights", i32 1, i32 1000}
