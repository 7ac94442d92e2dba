; A function that is built for a sanitizer is not scheduled anew.
; RUN: %opt -passes=gcm -pass-remarks-missed=dde -disable-output %s 2>&1 | grep 'left checked alone: it is built for a sanitizer'

define i32 @checked(i32 %a) sanitize_address {
  ret i32 %a
}
