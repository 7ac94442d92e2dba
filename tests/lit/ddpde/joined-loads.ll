; Loads that sink through a phi of their addresses pass no write: such an address may be of an earlier iteration.
; RUN: %opt -passes='ddpde<textbook>' -S %s | FileCheck %s
; CHECK: load i32
; CHECK: store i32
; CHECK-NOT: load

define i32 @joined(i1 %c, i1 %d, ptr noalias %p, ptr noalias %q, ptr noalias %r) {
entry:
  br i1 %c, label %left, label %right
left:
  %a = load i32, ptr %p
  br label %join
right:
  %b = load i32, ptr %q
  br label %join
join:
  %v = phi i32 [ %a, %left ], [ %b, %right ]
  store i32 0, ptr %r
  br i1 %d, label %use, label %done
use:
  ret i32 %v
done:
  ret i32 0
}
