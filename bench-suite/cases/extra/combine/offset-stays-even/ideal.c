// before.c as an ideal pass would leave it.
unsigned slow_read(const char *, unsigned);
unsigned fields(const char *s, long n) {
  unsigned at = 0, total = 0;
  while (n--) {
    unsigned c = s[at];
    total += c;
    if (c == ' ') at += 4, total *= 3;
    else at += (c & 1) * 2;
  }
  return total;
}
