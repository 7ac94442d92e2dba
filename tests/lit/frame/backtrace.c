// A trace names the function whose slow part it passes through.
// RUN: %clang -O2 -g -rdynamic %s -o traced -Rpass=dde-frame 2>&1 | grep 'fast paths of push'
// RUN: ./traced | grep '(push'
// RUN: gdb -q -batch -ex 'break grow' -ex run -ex backtrace traced | grep -E '^#1 .* in push '
// RUN: address=$(llvm-nm traced | awk '$3 == "push.slow" { print $1 }')
// RUN: llvm-symbolizer --obj traced 0x$address | grep '^push'
//
// The name is weak, so two functions that were both called `push` still link.
// RUN: %clang -O2 -c %s -o one.o
// RUN: llvm-objcopy --redefine-sym=push=other --localize-symbol={grow,main} one.o two.o
// RUN: clang one.o two.o
//
// A library exports nothing new.
// RUN: %clang -O2 -fPIC -shared %s -o library.so
// RUN: llvm-nm -D library.so | not grep slow
#include <execinfo.h>

struct list { long *items, count, capacity; };

__attribute__((noinline)) void grow(struct list *list) {
  static long room[8];
  void *frames[8];
  backtrace_symbols_fd(frames, backtrace(frames, 8), 1);
  list->items = room, list->capacity = 8;
}

__attribute__((noinline)) void push(struct list *list, long item) {
  if (list->count == list->capacity)
    grow(list);
  list->items[list->count++] = item;
}

int main(int argc, char **argv) {
  struct list list = {0};
  push(&list, argc);
  return list.count != 1;
}
