; Under the cost model, a large function's cold blocks are not searched. The cases of a wide switch
; each run seldom too, but they are all that the function does.
; RUN: %opt -passes=ddpde -S %s | FileCheck %s
; RUN: %opt -passes='ddpde<textbook>' -S %s | FileCheck %s --check-prefix=TEXTBOOK

declare void @use(i32)

; CHECK-LABEL: @even(
; CHECK:      needed:
; CHECK-NEXT:   %product = mul
define void @even(i32 %op, i32 %a, i1 %c) {
entry:
  switch i32 %op, label %exit [
    i32 0, label %case i32 1, label %0 i32 2, label %1 i32 3, label %2 i32 4, label %3
    i32 5, label %4 i32 6, label %5 i32 7, label %6 i32 8, label %7 i32 9, label %8
    i32 10, label %9 i32 11, label %10 i32 12, label %11 i32 13, label %12 i32 14, label %13
    i32 15, label %14 i32 16, label %15 i32 17, label %16 i32 18, label %17 i32 19, label %18
    i32 20, label %19 i32 21, label %20]
0: br label %exit
1: br label %exit
2: br label %exit
3: br label %exit
4: br label %exit
5: br label %exit
6: br label %exit
7: br label %exit
8: br label %exit
9: br label %exit
10: br label %exit
11: br label %exit
12: br label %exit
13: br label %exit
14: br label %exit
15: br label %exit
16: br label %exit
17: br label %exit
18: br label %exit
19: br label %exit
20: br label %exit
case:
  %product = mul i32 %a, %a
  br i1 %c, label %needed, label %exit
needed:
  call void @use(i32 %product)
  br label %exit
exit:
  ret void
}

; CHECK-LABEL: @rare(
; CHECK:      case:
; CHECK-NEXT:   %product = mul
; TEXTBOOK-LABEL: @rare(
; TEXTBOOK:      needed:
; TEXTBOOK-NEXT:   %product = mul
define void @rare(i32 %op, i32 %a, i1 %c) {
entry:
  switch i32 %op, label %exit [
    i32 0, label %case i32 1, label %0 i32 2, label %1 i32 3, label %2 i32 4, label %3
    i32 5, label %4 i32 6, label %5 i32 7, label %6 i32 8, label %7 i32 9, label %8
    i32 10, label %9 i32 11, label %10 i32 12, label %11 i32 13, label %12 i32 14, label %13
    i32 15, label %14 i32 16, label %15 i32 17, label %16 i32 18, label %17 i32 19, label %18
    i32 20, label %19 i32 21, label %20], !prof !0
0: br label %exit
1: br label %exit
2: br label %exit
3: br label %exit
4: br label %exit
5: br label %exit
6: br label %exit
7: br label %exit
8: br label %exit
9: br label %exit
10: br label %exit
11: br label %exit
12: br label %exit
13: br label %exit
14: br label %exit
15: br label %exit
16: br label %exit
17: br label %exit
18: br label %exit
19: br label %exit
20: br label %exit
case:
  %product = mul i32 %a, %a
  br i1 %c, label %needed, label %exit
needed:
  call void @use(i32 %product)
  br label %exit
exit:
  ret void
}

!0 = !{!"branch_weights", i32 99, i32 1, i32 99, i32 99, i32 99, i32 99, i32 99, i32 99,
       i32 99, i32 99, i32 99, i32 99, i32 99, i32 99, i32 99, i32 99,
       i32 99, i32 99, i32 99, i32 99, i32 99, i32 99, i32 99}
