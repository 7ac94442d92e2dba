// before.cpp as an ideal pass would leave it.
struct Table { unsigned char weight[256]; Table() noexcept; };

static const Table &table() { static const Table t; return t; }
long weigh(const char *s) {
  long total = 0;
  if (!*s) return 0;
  const Table &t = table();
  for (; *s; s++) total += t.weight[(unsigned char)*s];
  return total;
}
