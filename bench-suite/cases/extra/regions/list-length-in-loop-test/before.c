// The list is counted again for each test of the outer loop.
struct node { struct node *next; };
static int length(const struct node *n) {
  int count = 0;
  for (; n; n = n->next) count++;
  return count;
}
void number(const struct node *list, unsigned *out) {
  for (int i = 0; i < length(list); i++) out[i] = i * 3;
}
