// before.c as an ideal pass would leave it.
void adjust(long *, long *);
long track(const unsigned *v, long n) {
  long level = 0, drift = 1;
  for (long i = 0; i < n; i++) {
    level = (level * 3 + v[i]) >> 2;
    drift = drift * 5 ^ level;
    if (v[i] < 4000) {
      long a = level, b = drift;
      adjust(&a, &b);
      level = a, drift = b;
    }
  }
  return level + drift;
}
