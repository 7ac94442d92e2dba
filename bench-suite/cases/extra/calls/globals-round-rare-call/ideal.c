// before.c as an ideal pass would leave it.
extern unsigned long lines, bytes, longest, current;
void too_long(void);
void tally(const unsigned *v, long n) {
  unsigned long l = lines, b = bytes, m = longest, c = current;
  for (long i = 0; i < n; i++) {
    l++, b += v[i], c = c * 3 ^ v[i], m |= c;
    if (v[i] < 5000) {
      lines = l, bytes = b, longest = m, current = c;
      too_long();
      l = lines, b = bytes, m = longest, c = current;
    }
  }
  lines = l, bytes = b, longest = m, current = c;
}
