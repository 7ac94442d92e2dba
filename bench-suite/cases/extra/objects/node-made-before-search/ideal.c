#include <stdlib.h>
struct node { struct node *next; int key, count; };

int insert(struct node **head, int key) {
  for (struct node *n = *head; n; n = n->next)
    if (n->key == key) return ++n->count;
  struct node *fresh = malloc(sizeof *fresh);
  if (!fresh) return -1;
  fresh->key = key;
  fresh->count = 1;
  fresh->next = *head;
  *head = fresh;
  return 1;
}
