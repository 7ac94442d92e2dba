// The invariant remainder follows a call, so it is computed anew in every round.
unsigned next_sample(void);

unsigned count_hits(int n, unsigned hash, unsigned buckets) {
  unsigned hits = 0;
  for (int i = 0; i < n; i++) {
    unsigned sample = next_sample();
    hits += sample == hash % buckets;
  }
  return hits;
}
