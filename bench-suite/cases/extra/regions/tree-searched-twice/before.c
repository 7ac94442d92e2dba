// A search tree is walked to test for the key, and again to read its value.
struct tree { struct tree *left, *right; unsigned key, value; };
static const struct tree *find(const struct tree *t, unsigned key) {
  while (t && t->key != key) t = key < t->key ? t->left : t->right;
  return t;
}
unsigned value_of(const struct tree *t, unsigned key, long *hits) {
  if (!find(t, key)) return 0;
  ++*hits;
  return find(t, key)->value;
}
