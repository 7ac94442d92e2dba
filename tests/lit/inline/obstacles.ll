; Calls that must stay calls, whatever they cost.
; RUN: %opt -passes='dde-inline<no-cost>' -pass-remarks=dde -pass-remarks-missed=dde -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --implicit-check-not=inlined\ a

target triple = "x86_64-unknown-linux-gnu"

declare void @use(ptr)
declare void @once() noduplicate
declare i32 @setjmp(ptr) returns_twice
declare ptr @llvm.returnaddress(i32)
declare void @llvm.unheard.of()
declare i32 @ours(...)
declare i32 @theirs(...)

define dso_local void @plain() {
  %local = alloca [256 x i8]
  call void @use(ptr %local)
  ret void
}

define dso_local void @marked() noinline {
  ret void
}

define weak void @replaceable() {
  ret void
}

define dso_local void @elsewhere() section ".init.text" {
  ret void
}

define dso_local void @foreign() personality ptr @theirs {
  ret void
}

define dso_local void @twice(ptr %buffer) {
  call i32 @setjmp(ptr %buffer)
  ret void
}

define dso_local void @unique() {
  call void @once()
  ret void
}

define dso_local void @patchable() "patchable-function-entry"="2" {
  ret void
}

define dso_local void @curious() {
  %caller = call ptr @llvm.returnaddress(i32 0)
  call void @use(ptr %caller)
  ret void
}

define dso_local void @labelled() {
  call void asm sideeffect "only_here:", ""()
  ret void
}

define dso_local void @large() {
  %local = alloca [257 x i8]
  call void @use(ptr %local)
  ret void
}

define dso_local void @growing() {
  br label %later
later:
  %local = alloca i8
  call void @use(ptr %local)
  ret void
}

define void @exported() {
  ret void
}

define linkonce_odr void @template() {
  ret void
}

define void @_RNvCs1_5crate6public() {
  ret void
}

define dso_local void @unknown() "unheard-of" {
  ret void
}

define dso_local void @unknown_intrinsic() {
  call void @llvm.unheard.of()
  ret void
}

define dso_local void @own_builtins() "no-builtin-memcpy" {
  ret void
}

define dso_local preserve_mostcc void @own_convention() {
  ret void
}

define dso_local void @passes_struct(ptr %large) {
  call void @use(ptr byval([4096 x i8]) %large)
  ret void
}

define dso_local void @aligned() {
  %local = alloca i8, align 32
  call void @use(ptr %local)
  ret void
}

define dso_local i8 @picks_lane(ptr %lanes, i32 %at) {
  %all = load volatile <32 x i8>, ptr %lanes
  %one = extractelement <32 x i8> %all, i32 %at
  ret i8 %one
}

; CHECK: left unknown alone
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
define dso_local void @caller() personality ptr @ours {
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
  ret void
}

; CHECK: kept a call to exported: it may be replaced
; CHECK: inlined a call to template
; CHECK: inlined a call to _RNvCs1_5crate6public
; CHECK: kept a call to unknown: it is instrumented
; CHECK: kept a call to unknown_intrinsic: it may look at its frame
; CHECK: kept a call to own_convention: it is called in a way of its own
; CHECK: kept a call to plain: it is called in a way of its own
define void @symbols() {
  call void @exported()
  call void @template()
  call void @_RNvCs1_5crate6public()
  call void @unknown()
  call void @unknown_intrinsic()
  call void @own_builtins()
  call preserve_mostcc void @own_convention()
  call void @plain() "unheard-of"
  ret void
}

; CHECK: kept a call to elsewhere: it has a place of its own
define void @beside_it() section ".init.text" {
  call void @elsewhere()
  ret void
}

; CHECK: kept a call to passes_struct: it needs too much stack
; CHECK: kept a call to large: it needs too much stack
; CHECK: kept a call to growing: it needs too much stack
; CHECK: inlined a call to aligned
; CHECK: kept a call to plain: it needs too much stack
define void @stack(ptr %p) {
  call void @passes_struct(ptr %p)
  call void @large()
  call void @growing()
  call void @aligned()
  call void @plain()
  ret void
}

; CHECK: kept a call to aligned: it may keep its caller from ending in a jump
; CHECK: kept a call to picks_lane: it may keep its caller from ending in a jump
define void @jumps(ptr %p, i32 %at) {
  call void @aligned()
  call i8 @picks_lane(ptr %p, i32 %at)
  tail call void @use(ptr %p)
  ret void
}

; CHECK: left sanitized alone
define dso_local void @sanitized() sanitize_address {
  call void @plain()
  ret void
}
