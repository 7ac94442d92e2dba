// before.c as an ideal pass would leave it.
struct tree { struct tree *left, *right; unsigned key, value; };
static const struct tree *find(const struct tree *t, unsigned key) {
  while (t && t->key != key) t = key < t->key ? t->left : t->right;
  return t;
}
unsigned value_of(const struct tree *t, unsigned key, long *hits) {
  if (!(t = find(t, key))) return 0;
  ++*hits;
  return t->value;
}
