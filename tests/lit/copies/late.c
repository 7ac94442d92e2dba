// Writes of what a test has found go, and one source is loaded once.
// RUN: DDE_PASSES='dde<dde-copies>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: awk -F'\t' '$3 == "dde-copies" { print $2 ": " $4 }' log | FileCheck %s --match-full-lines --implicit-check-not={{.}}
struct queue { long waiting, flags; int state; };
struct pose { double x, y, z; };
void note(void);

// CHECK: zeros: removed a memset of what a test has found there
void zeros(struct queue *q) {
  if ((q->waiting || q->flags) && (note(), q->waiting || q->flags))
    return;
  q->waiting = q->flags = 0;
}

void one_of_two_zeros(struct queue *q) {
  if ((q->waiting || q->flags) && (note(), q->waiting))
    return;
  q->waiting = q->flags = 0;
}

// CHECK: number: removed a store of what a test has found there
void number(struct queue *q) {
  if (q->state == 3 || (note(), q->state == 3))
    q->state = 3, note();
}

void changed_since(struct queue *q, int *other) {
  if (q->state == 3 || (note(), q->state == 3))
    *other = 1, q->state = 3, note();
}

// CHECK: twice: loaded the source of 2 copies once
void twice(struct pose *restrict from, struct pose *a, struct pose *b) { *a = *from, *b = *from; }

void twice_around_store(struct pose *from, struct pose *a, struct pose *b, double *x) { *a = *from, *x = 1, *b = *from; }

void twice_around_call(struct pose *restrict from, struct pose *a, struct pose *b) { *a = *from, note(), *b = *from; }
