// One walk asks whether the list has the key, and a second fetches its value.
struct node { struct node *next; unsigned key, value; };
static int has(const struct node *n, unsigned key) {
  while (n && n->key != key) n = n->next;
  return n != 0;
}
static unsigned get(const struct node *n, unsigned key) {
  for (; n; n = n->next)
    if (n->key == key) return n->value;
  return 0;
}
unsigned lookup(const struct node *list, unsigned key, unsigned fallback) {
  return has(list, key) ? get(list, key) : fallback;
}
