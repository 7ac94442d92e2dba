; The copy has other parameters, so it drops the attributes that speak of the original's.
; RUN: %opt -passes='dde-frame<no-cost>' -S %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

declare ptr @more(i64)
declare ptr @zeroed(i64, i64, ptr) allockind("alloc,zeroed") "alloc-family"="pool"

; CHECK: define internal ptr @take.slow(i64 %0) unnamed_addr [[SLOW:#[0-9]+]]
; CHECK: attributes [[SLOW]] = { noinline }
define ptr @take(i64 %size, i64 %tag, ptr %last) #0 {
  store i64 %tag, ptr %last
  %is_empty = icmp eq i64 %size, 0
  br i1 %is_empty, label %fast, label %slow
fast:
  ret ptr null
slow:
  %block = call ptr @more(i64 %size)
  store i8 0, ptr %block
  ret ptr %block
}

attributes #0 = { allockind("alloc,uninitialized") "alloc-family"="pool" "alloc-variant-zeroed"="zeroed"
                  "modular-format"="printf,2,3,body,name,float" }
