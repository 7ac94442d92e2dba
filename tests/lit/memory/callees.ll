; A call is judged by its attributes. What its callee's body seems to leave alone lets nothing pass.
; RUN: %opt -passes='dde-lcm<no-cost;late>' -verify-each -S %s | FileCheck %s --check-prefix=UP
; RUN: %opt -passes='dde-ddpde<textbook>' -verify-each -S %s | FileCheck %s --check-prefix=DOWN

@total = global i32 0
@other = global i32 0
declare void @out(i32)
declare void @fail(ptr) noreturn
declare i32 @personality(...)
declare void @free(ptr allocptr nocapture) nounwind willreturn allockind("free") memory(argmem: readwrite, inaccessiblemem: readwrite) "alloc-family"="malloc"

define dso_local void @set_second(ptr %p) nounwind willreturn nosync {
  %second = getelementptr i8, ptr %p, i64 4
  store i32 1, ptr %second
  ret void
}

define dso_local void @set_first(ptr %p) {
  %before = getelementptr i8, ptr %p, i64 -4
  call void @set_second(ptr %before)
  ret void
}

; UP-LABEL: @same_field_two_calls_down(
; UP: call void @set_first
; UP-NEXT: load
define i32 @same_field_two_calls_down(ptr %p) {
  %a = load i32, ptr %p
  call void @set_first(ptr %p)
  %b = load i32, ptr %p
  %sum = add i32 %a, %b
  ret i32 %sum
}

; UP-LABEL: @other_pointer(
; UP: call void @set_second
; UP-NEXT: load
define i32 @other_pointer(ptr %p, ptr %q) {
  %a = load i32, ptr %p
  call void @set_second(ptr %q)
  %b = load i32, ptr %p
  %sum = add i32 %a, %b
  ret i32 %sum
}

define linkonce_odr dso_local void @replaceable(ptr %p) {
  ret void
}

; UP-LABEL: @linker_may_choose(
; UP: call void @replaceable
; UP-NEXT: load
define i32 @linker_may_choose(ptr %p) {
  %a = load i32, ptr %p
  call void @replaceable(ptr %p)
  %b = load i32, ptr %p
  %sum = add i32 %a, %b
  ret i32 %sum
}

define void @exported(ptr %p) {
  ret void
}

; UP-LABEL: @loader_may_choose(
; UP: call void @exported
; UP-NEXT: load
define i32 @loader_may_choose(ptr %p) {
  %a = load i32, ptr %p
  call void @exported(ptr %p)
  %b = load i32, ptr %p
  %sum = add i32 %a, %b
  ret i32 %sum
}

define dso_local void @patchable(ptr %p) "patchable-function-entry"="5" {
  ret void
}

; UP-LABEL: @patch_may_come(
; UP: call void @patchable
; UP-NEXT: load
define i32 @patch_may_come(ptr %p) {
  %a = load i32, ptr %p
  call void @patchable(ptr %p)
  %b = load i32, ptr %p
  %sum = add i32 %a, %b
  ret i32 %sum
}

define dso_local void @with_prologue(ptr %p) prologue i16 2047 {
  ret void
}

; UP-LABEL: @prologue_runs_first(
; UP: call void @with_prologue
; UP-NEXT: load
define i32 @prologue_runs_first(ptr %p) {
  %a = load i32, ptr %p
  call void @with_prologue(ptr %p)
  %b = load i32, ptr %p
  %sum = add i32 %a, %b
  ret i32 %sum
}

define dso_local void @set_a_float(ptr %holder) {
  %p = load ptr, ptr %holder
  store float 1.0, ptr %p, !tbaa !4
  ret void
}

; UP-LABEL: @types_say_nothing(
; UP: call void @set_a_float
; UP-NEXT: load
define i32 @types_say_nothing(ptr %p, ptr %holder) {
  %a = load i32, ptr %p, !tbaa !3
  call void @set_a_float(ptr %holder)
  %b = load i32, ptr %p, !tbaa !3
  %sum = add i32 %a, %b
  ret i32 %sum
}

; DOWN-LABEL: @callee_may_retype(
; DOWN-NEXT: load
define void @callee_may_retype(i1 %c, ptr %p, ptr %holder) {
  %v = load i32, ptr %p, !tbaa !3
  call void @set_a_float(ptr %holder)
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

define dso_local void @check(ptr %p, i1 %bad) {
  br i1 %bad, label %report, label %count
report:
  call void @fail(ptr %p)
  unreachable
count:
  store i32 1, ptr @total
  ret void
}

; UP-LABEL: @failure_is_unknown(
; UP: call void @check
; UP-NEXT: %b = load i32, ptr @other
define i32 @failure_is_unknown(i1 %bad) {
  %a = load i32, ptr @other
  %c = load i32, ptr @total
  call void @check(ptr null, i1 %bad)
  %b = load i32, ptr @other
  %d = load i32, ptr @total
  %x = add i32 %a, %b
  %y = add i32 %c, %d
  %sum = mul i32 %x, %y
  ret i32 %sum
}

define dso_local void @check_and_catch(i1 %bad) personality ptr @personality {
  invoke void @check(ptr null, i1 %bad) to label %done unwind label %pad
pad:
  %caught = landingpad { ptr, i32 } catch ptr null
  br label %done
done:
  ret void
}

; UP-LABEL: @failure_is_caught_below(
; UP: call void @check_and_catch
; UP-NEXT: load
define i32 @failure_is_caught_below(i1 %bad) {
  %a = load i32, ptr @other
  call void @check_and_catch(i1 %bad)
  %b = load i32, ptr @other
  %sum = add i32 %a, %b
  ret i32 %sum
}

; UP-LABEL: @failure_is_caught_here(
; UP: landingpad
; UP: load
define i32 @failure_is_caught_here(i1 %bad) personality ptr @personality {
  %a = load i32, ptr @other
  invoke void @check(ptr null, i1 %bad) to label %done unwind label %pad
pad:
  %caught = landingpad { ptr, i32 } catch ptr null
  %b = load i32, ptr @other
  ret i32 %b
done:
  ret i32 %a
}

; DOWN-LABEL: @read_for_the_handler(
; DOWN-NEXT: load
define i32 @read_for_the_handler(i1 %bad) personality ptr @personality {
  %a = load i32, ptr @other
  invoke void @check(ptr null, i1 %bad) to label %done unwind label %pad
pad:
  %caught = landingpad { ptr, i32 } catch ptr null
  ret i32 %a
done:
  ret i32 0
}

define dso_local void @drop(ptr %holder) {
  %block = load ptr, ptr %holder
  call void @free(ptr %block)
  ret void
}

; DOWN-LABEL: @callee_may_free(
; DOWN-NEXT: load
define void @callee_may_free(i1 %c, ptr %p, ptr %holder) {
  %v = load i64, ptr %p
  call void @drop(ptr %holder)
  br i1 %c, label %use, label %skip
use:
  store i64 %v, ptr %holder
  ret void
skip:
  ret void
}

define dso_local void @wait() {
  fence acquire
  ret void
}

; UP-LABEL: @callee_synchronises(
; UP: call void @wait
; UP-NEXT: load
define i32 @callee_synchronises(ptr %p) {
  %a = load i32, ptr %p
  call void @wait()
  %b = load i32, ptr %p
  %sum = add i32 %a, %b
  ret i32 %sum
}

define dso_local i32 @get_second(ptr %p) nounwind willreturn memory(argmem: read) {
  %second = getelementptr i8, ptr %p, i64 4
  %v = load i32, ptr %second
  ret i32 %v
}

; DOWN-LABEL: @reader_meets_store(
; DOWN: call i32 @get_second
; DOWN-NEXT: store i64 7
define void @reader_meets_store(i1 %c, ptr %p) {
  %v = call i32 @get_second(ptr %p)
  store i64 7, ptr %p
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

define dso_local void @give_back(ptr allocptr %p) allockind("free") "alloc-family"="own" {
  store ptr null, ptr %p
  ret void
}

define dso_local void @discard(ptr %p) {
  call void @give_back(ptr %p)
  ret void
}

; DOWN-LABEL: @released_by_a_body_in_sight(
; DOWN: load i32
; DOWN-NEXT: call void @discard
define void @released_by_a_body_in_sight(i1 %c, ptr %p) {
  %third = getelementptr i8, ptr %p, i64 8
  %v = load i32, ptr %third
  call void @discard(ptr %p)
  br i1 %c, label %use, label %skip
use:
  call void @out(i32 %v)
  ret void
skip:
  ret void
}

!0 = !{!"root"}
!1 = !{!"int", !0, i64 0}
!2 = !{!"float", !0, i64 0}
!3 = !{!1, !1, i64 0}
!4 = !{!2, !2, i64 0}
