// A sanitizer that marks no function is known by its pass in the host's pipeline.
// RUN: said() { %clang --target=x86_64-linux-gnu -O2 -Rpass=dde -Rpass-missed=dde -S %s -o /dev/null "$@" 2>&1; }
// RUN: said | FileCheck %s --check-prefix=PLAIN
// PLAIN: kept the frame off
//
// RUN: for flag in -fsanitize=dataflow -fsanitize-coverage=trace-pc-guard,trace-cmp; do
// RUN:   said $flag | FileCheck %s --check-prefix=VALUES --implicit-check-not=-Rpass=
// RUN:   said $flag -flto=thin | FileCheck %s --check-prefix=VALUES --implicit-check-not=-Rpass=
// RUN: done
// VALUES: left push alone: it is built for a sanitizer that follows values
//
// RUN: said -fmemory-profile | FileCheck %s --check-prefix=ACCESSES --implicit-check-not='kept the frame'
// RUN: ((%major < 20)) || said -fsanitize=realtime | FileCheck %s --check-prefix=ACCESSES --implicit-check-not='kept the frame'
// ACCESSES: left push alone: it is built for a sanitizer [
struct list { long *items, count, capacity; };
void grow(struct list *);

long push(struct list *list, long a, long b) {
  if (list->count == list->capacity)
    grow(list);
  list->items[list->count] = a * b;
  return list->count++;
}
