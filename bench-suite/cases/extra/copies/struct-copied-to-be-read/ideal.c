struct table { int size, weight[120]; };

long weigh(const struct table *shared, const unsigned char *keys, int count) {
  long total = 0;
  for (int i = 0; i < count; i++) total += shared->weight[keys[i]];
  return total;
}
