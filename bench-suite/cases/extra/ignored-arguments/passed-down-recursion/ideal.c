// before.c as an ideal pass would leave it.
struct tree { struct tree *left, *right; long value; };

static long walk(const struct tree *t) {
  if (!t) return 0;
  return walk(t->left) + walk(t->right) + t->value;
}
long total(const struct tree *t) {
  return walk(t);
}
