; The rare paths of C++ and Rust, by the rules and by the model.
; RUN: for options in model no-model; do
; RUN:   %opt -passes="dde-weights<$options>" -pass-remarks-analysis=dde -disable-output %s 2>&1 \
; RUN:     | FileCheck %s --implicit-check-not=remark
; RUN: done

declare void @_ZNSt6vectorIiSaIiEE17_M_realloc_appendIJRKiEEEvDpOT_(ptr, i32)
declare ptr @__cxa_allocate_exception(i64)
declare void @__cxa_throw(ptr, ptr, ptr) noreturn
declare void @_ZN5alloc7raw_vec6RawVec8grow_one17h0123456789abcdefE(ptr)
declare { i64, i64 } @_ZN1a4next17h0123456789abcdefE(ptr)

; CHECK: remark: {{.*}} {{[89][0-9]}}% of the runs go to block room
define void @_Z4pushRSt6vectorIiSaIiEEi(ptr %vector, ptr %limit, i32 %item) {
  %end = load ptr, ptr %vector
  %full = icmp eq ptr %end, %limit
  br i1 %full, label %grow, label %room
room:
  store i32 %item, ptr %end
  %next = getelementptr i8, ptr %end, i64 4
  store ptr %next, ptr %vector
  br label %done
grow:
  call void @_ZNSt6vectorIiSaIiEE17_M_realloc_appendIJRKiEEEvDpOT_(ptr %vector, i32 %item)
  br label %done
done:
  ret void
}

; LLVM knows a throw to be rarer than any guess would make it.
define void @_Z5checki(i32 %x) {
  %bad = icmp slt i32 %x, 0
  br i1 %bad, label %throw, label %done
throw:
  %exception = call ptr @__cxa_allocate_exception(i64 4)
  call void @__cxa_throw(ptr %exception, ptr null, ptr null)
  unreachable
done:
  ret void
}

; CHECK: remark: {{.*}} {{[89][0-9]}}% of the runs go to block room
define void @_ZN1a4push17h0123456789abcdefE(ptr %vector, i64 %length) {
  %capacity = load i64, ptr %vector
  %full = icmp eq i64 %length, %capacity
  br i1 %full, label %grow, label %room
grow:
  call void @_ZN5alloc7raw_vec6RawVec8grow_one17h0123456789abcdefE(ptr %vector)
  br label %room
room:
  %next = add i64 %length, 1
  %field = getelementptr i8, ptr %vector, i64 16
  store i64 %next, ptr %field
  ret void
}

; `next()?`, with a result in memory.
; CHECK: remark: {{.*}} {{[6-9][0-9]}}% of the runs go to block some
define void @_ZN1a5parse17h0123456789abcdefE(ptr sret([24 x i8]) %result, ptr %input) {
  %pair = call { i64, i64 } @_ZN1a4next17h0123456789abcdefE(ptr %input)
  %tag = extractvalue { i64, i64 } %pair, 0
  %is_some = trunc i64 %tag to i1
  br i1 %is_some, label %some, label %none
some:
  %value = extractvalue { i64, i64 } %pair, 1
  switch i64 %value, label %keep [ i64 7, label %done ]
keep:
  %field = getelementptr i8, ptr %result, i64 8
  store i64 %value, ptr %field
  store i64 %value, ptr %result
  br label %done
none:
  store i64 -9223372036854775808, ptr %result
  br label %done
done:
  ret void
}
