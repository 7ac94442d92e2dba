; Computed goto and asm goto: their edges cannot be split, and their targets must stay.
; RUN: %S/Inputs/each-pass %plugin %s
target triple = "x86_64-unknown-linux-gnu"

@table = constant [3 x ptr] [ptr blockaddress(@interpreter, %add), ptr blockaddress(@interpreter, %print), ptr blockaddress(@interpreter, %stop)]
declare void @use(i32)

; Every edge is critical. The quotient is partly dead, and the load partly redundant.
; CHECK-LABEL: @interpreter(
; CHECK: indirectbr
; CHECK-NOT: _crit_edge
; CHECK: {{^}}}
define i32 @interpreter(ptr %code, ptr noalias %state, i32 %x) {
entry:
  %v = udiv i32 1000, %x
  store i32 %v, ptr %state
  %first = load ptr, ptr %code
  indirectbr ptr %first, [label %add, label %print, label %stop, label %add]
add:
  %pc = phi ptr [ %code, %entry ], [ %code, %entry ], [ %next, %add ], [ %code, %print ]
  %old = load i32, ptr %state
  %new = add i32 %old, 1
  store i32 %new, ptr %state
  %w = udiv i32 %new, %x
  %next = getelementptr ptr, ptr %pc, i64 1
  %second = load ptr, ptr %next
  indirectbr ptr %second, [label %add, label %print, label %stop]
print:
  %shown = phi i32 [ %v, %entry ], [ %w, %add ]
  call void @use(i32 %shown)
  %third = load ptr, ptr %code
  indirectbr ptr %third, [label %add, label %stop]
stop:
  %result = load i32, ptr %state
  store i32 0, ptr %state
  ret i32 %result
}

; A dead computed branch, and one on a constant.
; CHECK-LABEL: @dead_goto(
; CHECK: ret i32
define i32 @dead_goto(i1 %c, i32 %x) {
entry:
  %target = select i1 %c, ptr blockaddress(@dead_goto, %left), ptr blockaddress(@dead_goto, %right)
  indirectbr ptr %target, [label %left, label %right]
left:
  %unused = mul i32 %x, %x
  indirectbr ptr blockaddress(@dead_goto, %done), [label %right, label %done]
right:
  br label %done
done:
  ret i32 %x
never:
  indirectbr ptr null, []
}

; CHECK-LABEL: @asm_goto(
; CHECK: store i32 1
; CHECK: callbr
define i32 @asm_goto(i1 %c, i32 %x, ptr %p) {
entry:
  %v = udiv i32 1000, %x
  br i1 %c, label %jump, label %other
jump:
  store i32 1, ptr %p
  %w = udiv i32 2000, %x
  %out = callbr i32 asm sideeffect "", "=r,!i,!i,~{memory}"() to label %fallthrough [label %join, label %join]
fallthrough:
  store i32 2, ptr %p
  ret i32 %out
other:
  %early = load i32, ptr %p
  br label %join
join:
  %y = phi i32 [ %w, %jump ], [ %w, %jump ], [ %early, %other ]
  %late = load i32, ptr %p
  %sum = add i32 %y, %late
  %total = add i32 %sum, %v
  ret i32 %total
}

; Both ways lead to the same place, but the assembly still runs.
; CHECK-LABEL: @asm_goto_is_live(
; CHECK: callbr
define void @asm_goto_is_live() {
entry:
  callbr void asm sideeffect "nop", "!i"() to label %near [label %far]
near:
  br label %far
far:
  ret void
}
