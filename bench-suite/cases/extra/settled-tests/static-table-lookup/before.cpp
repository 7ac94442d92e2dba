// Every character tests the guard of the static table again.
struct Table { unsigned char weight[256]; Table() noexcept; };

static const Table &table() { static const Table t; return t; }
long weigh(const char *s) {
  long total = 0;
  for (; *s; s++) total += table().weight[(unsigned char)*s];
  return total;
}
