// Two locals live in the frame, because a rare call takes their addresses.
void adjust(long *, long *);
long track(const unsigned *v, long n) {
  long level = 0, drift = 1;
  for (long i = 0; i < n; i++) {
    level = (level * 3 + v[i]) >> 2;
    drift = drift * 5 ^ level;
    if (v[i] < 4000) adjust(&level, &drift);
  }
  return level + drift;
}
