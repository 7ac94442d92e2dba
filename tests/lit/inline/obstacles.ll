; Calls that must stay calls, whatever they cost.
; RUN: %opt -passes='dde-inline<no-cost>' -pass-remarks=dde -pass-remarks-missed=dde -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --implicit-check-not=inlined\ a

declare void @use(ptr)
declare void @once() noduplicate
declare i32 @setjmp(ptr) returns_twice
declare ptr @llvm.returnaddress(i32)
declare i32 @ours(...)
declare i32 @theirs(...)

define void @plain() {
  %local = alloca [256 x i8]
  call void @use(ptr %local)
  ret void
}

define void @marked() noinline {
  ret void
}

define weak void @replaceable() {
  ret void
}

define void @elsewhere() section ".init.text" {
  ret void
}

define void @foreign() personality ptr @theirs {
  ret void
}

define void @twice(ptr %buffer) {
  call i32 @setjmp(ptr %buffer)
  ret void
}

define void @unique() {
  call void @once()
  ret void
}

define void @patchable() "patchable-function-entry"="2" {
  ret void
}

define void @curious() {
  %caller = call ptr @llvm.returnaddress(i32 0)
  call void @use(ptr %caller)
  ret void
}

define void @labelled() {
  call void asm sideeffect "only_here:", ""()
  ret void
}

define void @large() {
  %local = alloca [257 x i8]
  call void @use(ptr %local)
  ret void
}

define void @growing() {
  br label %later
later:
  %local = alloca i8
  call void @use(ptr %local)
  ret void
}

; CHECK: inlined a call to plain
; CHECK: kept a call to plain: it cannot be inlined
; CHECK: kept a call to marked: it cannot be inlined
; CHECK: kept a call to elsewhere: it cannot be inlined
; CHECK: kept a call to foreign: it cannot be inlined
; CHECK: kept a call to twice: it cannot be inlined
; CHECK: kept a call to unique: it cannot be inlined
; CHECK: kept a call to patchable: it is instrumented
; CHECK: kept a call to curious: it may look at its frame
; CHECK: kept a call to labelled: it may look at its frame
; CHECK: kept a call to large: it has large locals
; CHECK: kept a call to growing: it has large locals
define void @caller() personality ptr @ours {
  call void @plain()
  call void @plain() [ "deopt"() ]
  call void @marked()
  call void @replaceable()
  call void @elsewhere()
  call void @foreign()
  call void @twice(ptr null)
  call void @unique()
  call void @patchable()
  call void @curious()
  call void @labelled()
  call void @large()
  call void @growing()
  ret void
}

; CHECK: left sanitized alone
define void @sanitized() sanitize_address {
  call void @plain()
  ret void
}
