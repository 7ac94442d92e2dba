// A fault that the plugin once had, and that must not come back:
// Without SSE2 no call can pass a double. dde-frame passes one to the slow part, and the back end crashes.
struct list { long *items, count, capacity; };
void grow(struct list *);

long push(struct list *list, long a, long b, const double *scale) {
  double x = *scale * a;
  if (list->count + (long)x == list->capacity)
    grow(list);
  list->items[list->count] = a * b + (long)(x * x);
  return list->count++;
}

// RUN: clang -O1 -mno-sse2 -c %S/Inputs/slow-part-without-sse2.c -o main.o
// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 -mno-sse2 %s main.o -o program
// RUN:   ./program | FileCheck %s --match-full-lines
// RUN: done
// CHECK: 19 4
