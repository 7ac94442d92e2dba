// The hash is computed for a lookup that ignores it while the table is small.
struct table { int count; unsigned long keys[64]; };

static unsigned long mix(unsigned long k) { k ^= k >> 33; k *= 0xff51afd7ed558ccd; k ^= k >> 29; k *= 0xc4ceb9fe1a85ec53; return k ^ k >> 32; }
__attribute__((noinline)) static int find(const struct table *t, unsigned long key, unsigned long hash) {
  if (t->count <= 2) return t->keys[0] == key || t->keys[1] == key;
  return t->keys[hash & 63] == key;
}
int contains(const struct table *t, unsigned long key) {
  return find(t, key, mix(key));
}
