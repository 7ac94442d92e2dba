// An assumption after a loop holds for the last round, but alias analysis takes it for all.
// RUN: DDE_PASSES='dde<all>' %clang -O2 -ffinite-loops -Rpass=dde-regions -fno-caret-diagnostics -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=remark:
struct node { struct node *next; long value; };
void show(long);

void promised(struct node *p, long *q, int k) {
  unsigned long sum = 0;
  for (; sum = sum * 3 + p->value, p->next; p = p->next) {}
  __builtin_assume_separate_storage(p, q);
  q[k] = 100;
  if (k)
    show(sum);
}

void apart(struct node *p, long *restrict q, int k) {
  unsigned long sum = 0;
  // CHECK: [[@LINE+1]]:{{.*}} remark: sank a loop
  for (; sum = sum * 3 + p->value, p->next; p = p->next) {}
  q[k] = 100;
  if (k)
    show(sum);
}
