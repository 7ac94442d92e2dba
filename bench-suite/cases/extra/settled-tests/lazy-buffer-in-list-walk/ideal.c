// before.c as an ideal pass would leave it.
struct node { struct node *next; int key; };
struct stats { int *counts; };
int *new_counts(void) __attribute__((returns_nonnull));

void tally(struct stats *s, const struct node *n) {
  if (!n) return;
  if (!s->counts) s->counts = new_counts();
  for (; n; n = n->next) {
    s->counts[n->key]++;
  }
}
