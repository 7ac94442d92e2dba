; Values that look equal and are not, or are equal only without their flags.
; RUN: %S/Inputs/each-pass %plugin %s
target triple = "x86_64-unknown-linux-gnu"

declare void @use(i32)
declare void @use_float(float)
declare void @report(ptr)
declare i32 @pure(i32) nounwind willreturn memory(none)

; One sum may stand for both only if it has no flag.
; CHECK-LABEL: @flags(
; CHECK: {{%plain = add i32|%strict[^ ]* = add i32}}
define i32 @flags(i32 %x, i32 %y) {
  %strict = add nsw i32 %x, %y
  call void @use(i32 %strict)
  %plain = add i32 %x, %y
  call void @use(i32 %plain)
  ret i32 0
}

; CHECK-LABEL: @return_attributes(
; CHECK: call i32 @pure
define i32 @return_attributes(i32 %x) {
  %narrow = call range(i32 0, 8) i32 @pure(i32 %x)
  call void @use(i32 %narrow)
  %wide = call i32 @pure(i32 %x)
  ret i32 %wide
}

; CHECK-LABEL: @load_metadata(
; CHECK: load i32, ptr %p, align 4{{$}}
define i32 @load_metadata(ptr noalias %p) {
  %narrow = load i32, ptr %p, !range !1
  call void @use(i32 %narrow)
  %wide = load i32, ptr %p
  ret i32 %wide
}

; CHECK-LABEL: @element_types(
; CHECK-DAG: getelementptr {{i32|\[4 x i8\]}}
; CHECK-DAG: getelementptr {{i64|\[8 x i8\]}}
define void @element_types(i1 %c, i1 %d, ptr %p, i64 %i) {
entry:
  br i1 %c, label %left, label %right
left:
  %a = getelementptr i32, ptr %p, i64 %i
  br label %join
right:
  %b = getelementptr i64, ptr %p, i64 %i
  br label %join
join:
  %address = phi ptr [ %a, %left ], [ %b, %right ]
  br i1 %d, label %rare, label %done, !prof !0
rare:
  call void @report(ptr %address)
  br label %done
done:
  ret void
}

; Masks and indices are not operands.
; CHECK-LABEL: @masks_and_indices(
; CHECK-DAG: shufflevector {{.*}}<i32 1, i32 0>
; CHECK-DAG: shufflevector {{.*}}zeroinitializer
; CHECK-DAG: extractvalue {{.*}}, 0
; CHECK-DAG: extractvalue {{.*}}, 1
define void @masks_and_indices(<2 x i32> %vector, { i32, i32 } %pair, ptr %p) {
  %swapped = shufflevector <2 x i32> %vector, <2 x i32> poison, <2 x i32> <i32 1, i32 0>
  %splat = shufflevector <2 x i32> %vector, <2 x i32> poison, <2 x i32> zeroinitializer
  %first = extractvalue { i32, i32 } %pair, 0
  %second = extractvalue { i32, i32 } %pair, 1
  store volatile <2 x i32> %swapped, ptr %p
  store volatile <2 x i32> %splat, ptr %p
  call void @use(i32 %first)
  call void @use(i32 %second)
  ret void
}

; Equal addresses may belong to different objects.
; CHECK-LABEL: @provenance(
; CHECK: store i32 1, ptr %q
; CHECK: store i32 2, ptr %p
define void @provenance(ptr %p, ptr %q) {
entry:
  %equal = icmp eq ptr %p, %q
  br i1 %equal, label %then, label %done
then:
  store i32 1, ptr %q
  call void @use(i32 0)
  store i32 2, ptr %p
  br label %done
done:
  ret void
}

; The argument may be poison, which undef is not.
; CHECK-LABEL: @undef_in_phi(
; CHECK-NOT: ret i32 %x
; CHECK: {{^}}}
define i32 @undef_in_phi(i1 %c, i32 %x) {
entry:
  br i1 %c, label %then, label %join
then:
  call void @use(i32 0)
  br label %join
join:
  %v = phi i32 [ undef, %entry ], [ %x, %then ]
  ret i32 %v
}

; Zero equals negative zero, and NaN does not equal itself.
; CHECK-LABEL: @floating_point(
; CHECK: call void @use_float(float %x)
; CHECK: call void @use_float(float %difference)
define void @floating_point(float %x) {
entry:
  %zero = fcmp oeq float %x, 0.0
  br i1 %zero, label %then, label %done
then:
  call void @use_float(float %x)
  br label %done
done:
  %difference = fsub float %x, %x
  call void @use_float(float %difference)
  ret void
}

; One address, loaded as two types.
; CHECK-LABEL: @load_types(
; CHECK: call void @use_float
define void @load_types(i1 %c, ptr noalias %p) {
entry:
  br i1 %c, label %join, label %usual, !prof !0
usual:
  %integer = load i32, ptr %p
  call void @use(i32 %integer)
  br label %join
join:
  %real = load float, ptr %p
  call void @use_float(float %real)
  ret void
}

; A cycle in which a value is at first taken to equal its own operand.
; CHECK-LABEL: @own_operand(
; CHECK: ret i32 %
define i32 @own_operand(i32 %n) {
entry:
  br label %loop
loop:
  %a = phi i32 [ 0, %entry ], [ %c, %loop ]
  %b = phi i32 [ 0, %entry ], [ %a, %loop ]
  %step = phi i32 [ 0, %entry ], [ 1, %loop ]
  %c = add i32 %b, %step
  call void @use(i32 %c)
  %more = icmp ult i32 %c, %n
  br i1 %more, label %loop, label %done
done:
  ret i32 %a
}

!0 = !{!"branch_weights", i32 1, i32 1000}
!1 = !{i32 0, i32 8}
