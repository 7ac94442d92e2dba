; The function is split as it stands, and stays whole with anything that is not known to be safe.
; RUN: splits() { sed "$1" %s | %opt -passes=dde-frame -S > out.ll || exit 1; grep -q 'define.*\.slow' out.ll; }
; RUN: whole() { if splits "$1"; then exit 1; fi; }
; RUN: splits ''
; RUN: splits 's/nounwind {/sspstrong "probe-stack"="inline-asm" "target-features"="+avx2,-amx-tile" {/'
; RUN: splits 's/x86_64-unknown-linux-gnu/arm64-apple-macosx14.0.0/'
; RUN: splits 's/^define/define linkonce_odr/'
; RUN: for target in x86_64-unknown-haiku x86_64-unknown-linux-gnux32 riscv64-unknown-linux-gnu; do
; RUN:   whole "s/x86_64-unknown-linux-gnu/$target/"
; RUN: done
; RUN: for extra in '"unheard-of"' safestack 'section "boot"' 'partition "p"' 'prefix i32 1' '!unheard.of !0' \
; RUN:     '"target-features"="+soft-float"'; do
; RUN:   whole "s/nounwind {/$extra {/"
; RUN: done
; RUN: whole 's/llvm.bswap.i64/llvm.unheard.of/'
; RUN: whole 's/call void @report()/& "unheard-of"/'
; RUN: whole 's/^define/define available_externally/'
; RUN: whole 's/^define/define preserve_mostcc/'
; RUN: whole 's/i64 %c)/i64 inreg %c)/'
; RUN: whole 's/nounwind {/comdat {/; $a $scaled = comdat nodeduplicate'
; RUN: whole 's/"wchar_size"/"unheard of"/'

target triple = "x86_64-unknown-linux-gnu"

declare void @report()
declare i64 @llvm.bswap.i64(i64)

define i64 @scaled(i64 %a, i64 %b, i64 %c) nounwind {
entry:
  %odd = icmp eq i64 %a, 0
  br i1 %odd, label %rare, label %rest, !prof !0
rare:
  call void @report()
  br label %rest
rest:
  %bits = call i64 @llvm.bswap.i64(i64 %a)
  %product = mul i64 %bits, %b
  %sum = add i64 %product, %c
  ret i64 %sum
}

!llvm.module.flags = !{!1}
!0 = !{!"branch_weights", i32 1, i32 100}
!1 = !{i32 1, !"wchar_size", i32 4}
