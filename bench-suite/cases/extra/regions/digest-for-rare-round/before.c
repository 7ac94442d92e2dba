// Each round hashes its record, and only a rare round uses the hash.
void quarantine(unsigned);
long screen(const unsigned *records, long n, int width) {
  long bad = 0;
  for (long i = 0; i < n; i++, records += width) {
    unsigned hash = 1;
    for (int j = 0; j < width; j++) hash = hash * 33 ^ records[j];
    if (records[0] >= 40000) continue;
    quarantine(hash);
    bad++;
  }
  return bad;
}
