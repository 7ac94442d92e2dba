// Failures and the growth of a container are taken to be rare, and a loop to go on.
// RUN: clang -O2 -fno-ident -fno-discard-value-names -fno-unroll-loops -S -emit-llvm %s -o plain.ll
// RUN: %opt -passes=dde-weights -pass-remarks-analysis=dde -S plain.ll -o weighed.ll 2>&1 | FileCheck %s
// RUN: %opt -passes='dde-weights<clear>' -S weighed.ll | diff <(opt -S plain.ll | sed 1d) <(sed 1d)
// RUN: %opt -passes=dde-weights -S weighed.ll | diff <(sed 1d weighed.ll) <(sed 1d)
// RUN: %opt -passes='dde-weights<limit=1>' -pass-remarks=dde -disable-output plain.ll 2>&1 | count 1
struct list {
  int *items;
  long size, capacity;
};
void report_error(const char *);
void grow(struct list *);
int work(int);

// CHECK: {{[89][0-9]}}% of the runs go to block if.end
int checked(struct list *list) {
  if (!list->items) {
    report_error("no items");
    return -1;
  }
  return work(list->items[0]) + 1;
}

// CHECK: {{[89][0-9]}}% of the runs go to block if.end
void push(struct list *list, int item) {
  if (list->size == list->capacity)
    grow(list);
  list->items[list->size++] = item;
}

// CHECK: {{[6-9][0-9]}}% of the runs go to block do.body
void each(struct list *list) {
  long index = 0;
  do
    work(list->items[index]);
  while (++index < list->size);
}
