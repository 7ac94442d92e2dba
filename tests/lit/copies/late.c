// Writes of what a test or a copy has found go, and one source is loaded once.
// RUN: DDE_PASSES='dde<dde-copies>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: awk -F'\t' '$3 == "dde-copies" { print $2 ": " $4 }' log | FileCheck %s --match-full-lines --implicit-check-not={{.}}
struct queue { long waiting, flags; int state; };
struct page { int tag; char bytes[200]; };
struct pose { double x, y, z; };
void note(void), look(void *);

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

// CHECK: back: removed a copy back to where it came from
void back(struct page *pages, long count, long step, char *restrict saved, const char *is_dirty) {
#pragma nounroll
  for (long i = 0; i < count; i++) {
    struct page *page = &pages[i * step];
    __builtin_memcpy(saved, page->bytes, 200);
    if (is_dirty[i])
      page->tag = 1;
    __builtin_memcpy(page->bytes, saved, 200);
  }
}

void back_after_change(struct page *page, char *restrict saved, int at) {
  __builtin_memcpy(saved, page->bytes, 200);
  page->bytes[at] = 1;
  __builtin_memcpy(page->bytes, saved, 200);
}

// CHECK: twice: loaded the source of 2 copies once
void twice(struct pose *restrict from, struct pose *a, struct pose *b) { *a = *from, *b = *from; }

void twice_around_store(struct pose *from, struct pose *a, struct pose *b, double *x) { *a = *from, *x = 1, *b = *from; }

void twice_around_call(struct pose *restrict from, struct pose *a, struct pose *b) { *a = *from, note(), *b = *from; }
