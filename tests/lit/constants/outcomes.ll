; A test that is used again below the join of its own branch is taken from the path.
; RUN: %opt -passes='dde-constants<outcomes>' -S %s | FileCheck %s
declare void @note()

; CHECK-LABEL: @decided(
; CHECK: [[TAG:%.*]] = phi i1 {{.*}}true, %inside
; CHECK: ret i1 [[TAG]]
define i1 @decided(i64 %at, i64 %size) {
entry:
  %fits = icmp ult i64 %at, %size
  br i1 %fits, label %inside, label %join
inside:
  call void @note()
  br label %join
join:
  ret i1 %fits
}

; CHECK-LABEL: @both_sides_reach_it(
; CHECK: ret i1 %fits
define i1 @both_sides_reach_it(i64 %at, i64 %size, i1 %forced) {
entry:
  %fits = icmp ult i64 %at, %size
  br i1 %fits, label %inside, label %outside
outside:
  br i1 %forced, label %inside, label %join
inside:
  call void @note()
  br label %join
join:
  ret i1 %fits
}
