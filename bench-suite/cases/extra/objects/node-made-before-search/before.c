// The node is made before the loop that finds, most times, that the key is there already.
#include <stdlib.h>
struct node { struct node *next; int key, count; };

int insert(struct node **head, int key) {
  struct node *fresh = malloc(sizeof *fresh);
  if (!fresh) return -1;
  fresh->key = key;
  fresh->count = 1;
  for (struct node *n = *head; n; n = n->next)
    if (n->key == key) {
      free(fresh);
      return ++n->count;
    }
  fresh->next = *head;
  *head = fresh;
  return 1;
}
