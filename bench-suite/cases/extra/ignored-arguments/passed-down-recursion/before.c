// The path hash is only handed down the recursion, and never used.
struct tree { struct tree *left, *right; long value; };

static long walk(const struct tree *t, const unsigned long *path) {
  if (!t) return 0;
  unsigned long here = *path * 31 + t->value;
  return walk(t->left, &here) + walk(t->right, &here) + t->value;
}
long total(const struct tree *t) {
  unsigned long root = 0;
  return walk(t, &root);
}
