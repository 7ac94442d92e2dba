// When the test has found all three fields zero, the reset stores zeroes over them.
struct queue { long head; char *name; long tail; char *owner; long pending; };
void drain(struct queue *);

void finish(struct queue *q) {
  if (q->head || q->tail || q->pending) drain(q);
  q->head = q->tail = q->pending = 0;
}
