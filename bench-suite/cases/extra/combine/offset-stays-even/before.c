// The offset grows by even steps, so the unaligned path never runs.
unsigned slow_read(const char *, unsigned);
unsigned fields(const char *s, long n) {
  unsigned at = 0, total = 0;
  while (n--) {
    unsigned c = at & 1 ? slow_read(s, at) : s[at];
    total += c;
    if (c == ' ') at += 4, total *= 3;
    else at += (c & 1) * 2;
  }
  return total;
}
