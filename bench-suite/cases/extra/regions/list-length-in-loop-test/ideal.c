// before.c as an ideal pass would leave it.
struct node { struct node *next; };
static int length(const struct node *n) {
  int count = 0;
  for (; n; n = n->next) count++;
  return count;
}
void number(const struct node *list, unsigned *out) {
  for (int i = 0, n = length(list); i < n; i++) out[i] = i * 3;
}
