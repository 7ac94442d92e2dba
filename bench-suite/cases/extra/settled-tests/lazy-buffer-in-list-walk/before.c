// The buffer is allocated at most in the first round, but tested in all.
struct node { struct node *next; int key; };
struct stats { int *counts; };
int *new_counts(void) __attribute__((returns_nonnull));

void tally(struct stats *s, const struct node *n) {
  for (; n; n = n->next) {
    if (!s->counts) s->counts = new_counts();
    s->counts[n->key]++;
  }
}
