// before.c as an ideal pass would leave it.
void quarantine(unsigned);
long screen(const unsigned *records, long n, int width) {
  long bad = 0;
  for (long i = 0; i < n; i++, records += width) {
    if (records[0] >= 40000) continue;
    unsigned hash = 1;
    for (int j = 0; j < width; j++) hash = hash * 33 ^ records[j];
    quarantine(hash);
    bad++;
  }
  return bad;
}
