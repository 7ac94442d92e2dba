; Functions whose loops may not be reshaped.
; RUN: %opt -passes='dde-regions<new-branches>' -S %s | diff - <(%opt -S %s)

; The only use is unreachable.
define i32 @orphan_selects(i32 %n, i1 %c) mustprogress {
entry:
  br label %loop
loop:
  %i = phi i32 [ 1, %entry ], [ %i.next, %loop ]
  %i.next = mul i32 %i, 3
  %done = icmp ugt i32 %i.next, %n
  br i1 %done, label %end, label %loop
end:
  ret i32 0
orphan:
  %r = select i1 %c, i32 %i, i32 0
  ret i32 %r
}

; The loop would be copied, and it carries a value of a target's own type.
declare void @left(target("aarch64.svcount"))
declare void @right(target("aarch64.svcount"))
define void @target_type(i32 %n, i32 %kind, target("aarch64.svcount") %s, target("aarch64.svcount") %t) mustprogress {
entry:
  br label %loop
loop:
  %i = phi i32 [ 1, %entry ], [ %i.next, %loop ]
  %k = phi target("aarch64.svcount") [ %s, %entry ], [ %t, %loop ]
  %i.next = mul i32 %i, 3
  %done = icmp ugt i32 %i.next, %n
  br i1 %done, label %after, label %loop
after:
  switch i32 %kind, label %end [ i32 1, label %one
                                 i32 2, label %two ]
one:
  call void @left(target("aarch64.svcount") %k)
  br label %end
two:
  call void @right(target("aarch64.svcount") %k)
  br label %end
end:
  ret void
}

; The loop promises that memory is there, which it no longer is where the result is used.
declare void @llvm.assume(i1)
declare void @free(ptr)
define i32 @promise(i32 %n, i1 %c, ptr %p) mustprogress {
entry:
  br label %loop
loop:
  %i = phi i32 [ 1, %entry ], [ %i.next, %loop ]
  call void @llvm.assume(i1 true) [ "dereferenceable"(ptr %p, i64 4) ]
  %i.next = mul i32 %i, 3
  %done = icmp ugt i32 %i.next, %n
  br i1 %done, label %after, label %loop
after:
  call void @free(ptr %p)
  br i1 %c, label %use, label %end
use:
  ret i32 %i
end:
  ret i32 0
}

; The loop's phi is the first to name a local, so the back end would give both locals one address.
declare void @llvm.lifetime.start.p0(i64, ptr)
declare void @llvm.lifetime.end.p0(i64, ptr)
declare void @show(ptr)
define void @first_mention(i32 %n, i1 %c, ptr %p) mustprogress {
entry:
  %one = alloca i32
  %other = alloca i32
  call void @llvm.lifetime.start.p0(i64 4, ptr %one)
  call void @llvm.lifetime.start.p0(i64 4, ptr %other)
  call void @show(ptr %other)
  br label %loop
loop:
  %i = phi i32 [ 1, %entry ], [ %i.next, %loop ]
  %last = phi ptr [ %p, %entry ], [ %one, %loop ]
  %i.next = mul i32 %i, 3
  %done = icmp ugt i32 %i.next, %n
  br i1 %done, label %after, label %loop
after:
  call void @llvm.lifetime.end.p0(i64 4, ptr %other)
  br i1 %c, label %use, label %end
use:
  call void @show(ptr %last)
  br label %end
end:
  call void @llvm.lifetime.end.p0(i64 4, ptr %one)
  ret void
}
