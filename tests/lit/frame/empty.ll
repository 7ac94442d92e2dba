; A slow part without code would share its address with the next function, and hide that from the unwinder.
; RUN: %opt -passes='dde-frame<no-cost>' -S %s | FileCheck %s --implicit-check-not=@impossible.slow
; CHECK: define internal i64 @fatal.slow(

target triple = "x86_64-unknown-linux-gnu"

declare void @report()

define i64 @impossible(i64 %a) {
  switch i64 %a, label %never [ i64 0, label %done
                                i64 5, label %done ]
never:
  unreachable
done:
  ret i64 %a
}

define i64 @fatal(i64 %a) {
  switch i64 %a, label %never [ i64 0, label %done
                                i64 5, label %done ]
never:
  call void @report()
  unreachable
done:
  ret i64 %a
}
