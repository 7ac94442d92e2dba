// A table of records is scanned to test for the id, and again to fetch the record.
struct entry { unsigned id, size; };
static const struct entry *entry_for(const struct entry *e, long n, unsigned id) {
  for (long i = 0; i < n; i++)
    if (e[i].id == id) return e + i;
  return 0;
}
unsigned size_of(const struct entry *table, long n, unsigned id) {
  return entry_for(table, n, id) ? entry_for(table, n, id)->size : 0;
}
