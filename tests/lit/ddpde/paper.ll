; The examples of Takimoto's "Demand-driven Partial Dead Code Elimination", rebuilt from its prose.
; RUN: %opt -passes='ddpde<textbook>' -verify-each -S %s | FileCheck %s
; RUN: %opt -passes=pde -verify-each -S %s | FileCheck %s

declare void @out(i32)

; y = a + b is dead on the side that assigns y again.
; CHECK-LABEL: @figure1(
; CHECK-NEXT: n1:
; CHECK-NEXT: br i1
; CHECK: n2:
; CHECK-NEXT: br label
; CHECK: n3:
; CHECK-NEXT: %y1 = add i32 %a, %b
define void @figure1(i1 %c, i32 %a, i32 %b) {
n1:
  %y1 = add i32 %a, %b
  br i1 %c, label %n2, label %n3
n2:
  br label %n4
n3:
  br label %n4
n4:
  %y = phi i32 [ 4, %n2 ], [ %y1, %n3 ]
  call void @out(i32 %y)
  ret void
}

; It is dead on the way back round the loop, and so leaves the loop.
; CHECK-LABEL: @figure2(
; CHECK-NOT: add
; CHECK: n3:
; CHECK-NEXT: %y = add i32 %a, %b
declare i1 @again()
define void @figure2(i32 %a, i32 %b) {
entry:
  br label %n1
n1:
  %y = add i32 %a, %b
  %c = call i1 @again()
  br i1 %c, label %n1, label %n3
n3:
  call void @out(i32 %y)
  ret void
}

; The three sink together, so that the address stays with its load.
; CHECK-LABEL: @figure3(
; CHECK-NEXT: n1:
; CHECK-NEXT: br i1
; CHECK: n5:
; CHECK-NEXT: %x = getelementptr
; CHECK-NEXT: %y = load
; CHECK-NEXT: %z = add
define void @figure3(i1 %c, i1 %d, ptr %r) {
n1:
  %x = getelementptr i8, ptr %r, i64 4
  %y = load i32, ptr %x
  %z = add i32 %y, 1
  br i1 %c, label %n2, label %n3
n2:
  br label %n4
n3:
  br label %n4
n4:
  br i1 %d, label %n5, label %n6
n5:
  call void @out(i32 %z)
  ret void
n6:
  ret void
}

; y = x + 1 is dead and goes first. Then the two x = a + b sink through their phi, past where it
; stood, and are dead on the side that assigns x again.
; CHECK-LABEL: @figure4(
; CHECK-NOT: add
; CHECK: n7:
; CHECK-NEXT: [[X:%.*]] = add i32 %a, %b
; CHECK-NOT: add
; CHECK: n8:
; CHECK-NEXT: %x8 = mul
; CHECK: phi i32 [ [[X]], %n7 ], [ %x8, %n8 ]
define void @figure4(i1 %c, i1 %d, i32 %a, i32 %b) {
n1:
  br i1 %c, label %n2, label %n3
n2:
  %x2 = add i32 %a, %b
  br label %n5
n3:
  %x3 = add i32 %a, %b
  br label %n5
n5:
  %x5 = phi i32 [ %x2, %n2 ], [ %x3, %n3 ]
  br i1 %d, label %n7, label %n6
n6:
  %y = add i32 %x5, 1
  br label %n8
n7:
  br label %n9
n8:
  %x8 = mul i32 %a, %b
  br label %n9
n9:
  %x = phi i32 [ %x5, %n7 ], [ %x8, %n8 ]
  call void @out(i32 %x)
  ret void
}

; Node 9 is not up-safe, since the way through node 7 brings no x = a + b. It stops at the exit of 8.
; CHECK-LABEL: @figure6(
; CHECK-NOT: add
; CHECK: n8:
; CHECK-NEXT: call void @out(i32 %b)
; CHECK-NEXT: %x6 = add i32 %a, %b
; CHECK-NOT: add
; CHECK: ret void
define void @figure6(i1 %c, i32 %a, i32 %b) {
n5:
  br i1 %c, label %n7, label %n6
n6:
  %x6 = add i32 %a, %b
  br label %n8
n7:
  br label %n9
n8:
  call void @out(i32 %b)
  br label %n9
n9:
  %x = phi i32 [ %a, %n7 ], [ %x6, %n8 ]
  call void @out(i32 %x)
  ret void
}

; Sinking the one in node 2 to node 5 alone would lengthen the path through 3 and 5. The one in node
; 3 sinks with it, and is also needed in node 6.
; CHECK-LABEL: @figure8(
; CHECK-NOT: add
; CHECK-NOT: phi
; CHECK: n5:
; CHECK-NEXT: add i32 %a, %b
; CHECK: n6:
; CHECK-NEXT: add i32 %a, %b
define void @figure8(i1 %c, i1 %d, i32 %a, i32 %b) {
n1:
  br i1 %c, label %n2, label %n3
n2:
  %x2 = add i32 %a, %b
  br i1 %d, label %n4, label %n5
n3:
  %x3 = add i32 %a, %b
  br i1 %d, label %n5, label %n6
n4:
  ret void
n5:
  %x = phi i32 [ %x2, %n2 ], [ %x3, %n3 ]
  call void @out(i32 %x)
  ret void
n6:
  call void @out(i32 %x3)
  ret void
}
