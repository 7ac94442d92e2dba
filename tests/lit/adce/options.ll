; RUN: %opt -passes=dde-adce -pass-remarks=dde -disable-output %s 2>&1 | FileCheck %s --check-prefix=REMARK
; RUN: %opt -passes='dde-adce<quick>' -S %s | FileCheck %s --check-prefixes=VALUE,NO-STORE
; RUN: %opt -passes='dde-adce<no-sweep>' -S %s | FileCheck %s --check-prefixes=VALUE,STORE
; RUN: %opt -passes='dde-adce<limit=1>' -S %s | FileCheck %s --check-prefixes=NO-VALUE,STORE
; RUN: %opt -passes='dde-adce<budget=0>' -pass-remarks-missed=dde -S %s 2>%t | FileCheck %s --check-prefixes=NO-VALUE,STORE
; RUN: FileCheck %s --check-prefix=BUDGET <%t

; REMARK: removed 1 dead instruction{{$}}
; REMARK: removed 2 dead instructions: nothing needs this store
; BUDGET: left the rest of store alone

; VALUE: add
; NO-VALUE-NOT: add
define void @value(i32 %x) {
  %unused = add i32 %x, 1
  ret void
}

; STORE: store i32
; NO-STORE-NOT: store i32
define void @store() {
  %a = alloca i32
  store i32 1, ptr %a
  ret void
}
