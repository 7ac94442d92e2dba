; A bug in the plugin ends the compiler with one line that says how to go on.
; RUN: not %opt -passes=dde-panic -disable-output %s 2>&1 | FileCheck %s --implicit-check-not={{.}}
; CHECK: {{^}}dde: error: pass dde-panic failed on function victim ({{.*}}on purpose); to switch the pass off, take it out of DDE_PASSES or -passes{{$}}

define void @victim() {
  ret void
}
