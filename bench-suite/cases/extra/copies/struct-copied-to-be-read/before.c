// The table is copied whole, and then only read, in a loop.
struct table { int size, weight[120]; };

long weigh(const struct table *shared, const unsigned char *keys, int count) {
  struct table local = *shared;
  long total = 0;
  for (int i = 0; i < count; i++) total += local.weight[keys[i]];
  return total;
}
