#include <stdio.h>

struct node { struct node *next; int key; };
struct stats { int *counts; };
int *new_counts(void) __attribute__((returns_nonnull));

void tally(struct stats *s, const struct node *n);

static int counts[8];
int *new_counts(void) { return counts; }

int main(void) {
  unsigned long sum = 0;
  struct node nodes[24];
  for (int k = 0; k < 24; k++) nodes[k] = (struct node){k < 23 ? &nodes[k + 1] : 0, k & 7};
  struct stats s = {0};
  for (int i = 0; i < 20000; i++) {
    tally(&s, nodes);
    sum += counts[i & 7];
  }
  printf("%lu\n", sum);
  return 0;
}
