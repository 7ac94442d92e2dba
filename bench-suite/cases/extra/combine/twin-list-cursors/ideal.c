// before.c as an ideal pass would leave it.
struct node { struct node *next; unsigned key; };
unsigned pairs(const struct node *head) {
  unsigned total = 0;
  for (const struct node *a = head; a; a = a->next)
    total = total * 3 + a->key + (a->key >> 4);
  return total;
}
