// before.c as an ideal pass would leave it.
struct entry { unsigned id, size; };
static const struct entry *entry_for(const struct entry *e, long n, unsigned id) {
  for (long i = 0; i < n; i++)
    if (e[i].id == id) return e + i;
  return 0;
}
unsigned size_of(const struct entry *table, long n, unsigned id) {
  const struct entry *e = entry_for(table, n, id);
  return e ? e->size : 0;
}
