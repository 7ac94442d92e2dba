// before.c as an ideal pass would leave it.
struct node { struct node *next; unsigned a, b; };
static unsigned score(const struct node *n) { return n->a * 9 + (n->b >> 2); }
int descents(const struct node *n) {
  int count = 0;
  if (!n->next) return 0;
  for (unsigned last = score(n), next; n->next; n = n->next, last = next)
    count += last > (next = score(n->next));
  return count;
}
