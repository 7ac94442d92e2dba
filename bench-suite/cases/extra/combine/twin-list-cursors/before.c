// Two cursors walk one list in step.
struct node { struct node *next; unsigned key; };
unsigned pairs(const struct node *head) {
  unsigned total = 0;
  for (const struct node *a = head, *b = head; a&& b; a = a->next, b = b->next)
    total = total * 3 + a->key + (b->key >> 4);
  return total;
}
