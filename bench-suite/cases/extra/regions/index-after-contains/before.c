// One loop asks whether the key is there, and a second where.
static int contains(const unsigned *v, int n, unsigned key) {
  for (int i = 0; i < n; i++)
    if (v[i] == key) return 1;
  return 0;
}
static int index_of(const unsigned *v, int n, unsigned key) {
  for (int i = 0; i < n; i++)
    if (v[i] == key) return i;
  return -1;
}
int position(const unsigned *v, int n, unsigned key) {
  return contains(v, n, key) ? index_of(v, n, key) + 1 : 0;
}
