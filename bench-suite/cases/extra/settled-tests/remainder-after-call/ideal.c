// before.c as an ideal pass would leave it.
unsigned next_sample(void);

unsigned count_hits(int n, unsigned hash, unsigned buckets) {
  unsigned hits = 0;
  if (n <= 0) return 0;
  unsigned first = next_sample(), bucket = hash % buckets;
  hits = first == bucket;
  for (int i = n - 1; i > 0; i--) hits += next_sample() == bucket;
  return hits;
}
