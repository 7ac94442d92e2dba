// A fault that the plugin once had, and that must not come back:
// dde-frame puts the slow part at the start of a section that should start with the function, as
// boot code requires. A call to that start then grows a list that has room.
struct list { long *items, count, capacity; };
void grow(struct list *);

__attribute__((section("entry"))) long push(struct list *list, long a, long b) {
  if (list->count == list->capacity)
    grow(list);
  list->items[list->count] = a * b;
  return list->count++;
}

// RUN: clang -O1 -c %S/Inputs/slow-part-first-in-section.c -o main.o
// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 %s main.o -o program
// RUN:   ./program | FileCheck %s --match-full-lines
// RUN: done
// CHECK: 42
