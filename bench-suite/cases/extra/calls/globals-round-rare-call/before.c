// Global statistics go through memory in each round because of the rare call.
extern unsigned long lines, bytes, longest, current;
void too_long(void);
void tally(const unsigned *v, long n) {
  for (long i = 0; i < n; i++) {
    lines++;
    bytes += v[i];
    current = current * 3 ^ v[i];
    longest |= current;
    if (v[i] < 5000) too_long();
  }
}
