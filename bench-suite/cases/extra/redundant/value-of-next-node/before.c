// A list walk scores each node twice: as the next one and as the current one.
struct node { struct node *next; unsigned a, b; };
static unsigned score(const struct node *n) { return n->a * 9 + (n->b >> 2); }
int descents(const struct node *n) {
  int count = 0;
  for (; n->next; n = n->next) count += score(n) > score(n->next);
  return count;
}
