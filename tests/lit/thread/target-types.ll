; A value of a target's own type gets no new phi, so a block that defines one is not copied.
; RUN: %opt -passes='dde-thread<no-cost>' -S %s | FileCheck %s

declare void @use(target("aarch64.svcount"))

; CHECK-LABEL: @merged(
; CHECK: phi target
; CHECK-NEXT: br i1 %c
define void @merged(i1 %c, target("aarch64.svcount") %a, target("aarch64.svcount") %b) {
entry:
  br i1 %c, label %left, label %right
left:
  br label %join
right:
  br label %join
join:
  %count = phi target("aarch64.svcount") [ %a, %left ], [ %b, %right ]
  br i1 %c, label %then, label %exit
then:
  call void @use(target("aarch64.svcount") %count)
  br label %exit
exit:
  ret void
}

; CHECK-LABEL: @loaded(
; CHECK: load target
; CHECK-NEXT: br i1 %c
define void @loaded(i1 %c, ptr %p) {
entry:
  br i1 %c, label %left, label %right
left:
  br label %join
right:
  br label %join
join:
  %count = load target("aarch64.svcount"), ptr %p
  br i1 %c, label %then, label %exit
then:
  call void @use(target("aarch64.svcount") %count)
  br label %exit
exit:
  ret void
}
