#include <stdio.h>

struct queue { long head; char *name; long tail; char *owner; long pending; };
void drain(struct queue *);

void finish(struct queue *q);

static long drained;
void drain(struct queue *q) { drained += q->tail; }

int main(void) {
  unsigned long sum = 0;
  struct queue q = {0};
  for (int i = 0; i < 20000; i++) {
    if (i % 256 == 0) q.tail = i;
    finish(&q);
    sum += drained;
  }
  printf("%lu\n", sum);
  return 0;
}
