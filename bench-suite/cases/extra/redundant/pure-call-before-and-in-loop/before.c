// A pure function of the cursor is called in the test and again in the body, after a join.
__attribute__((pure)) unsigned char_width(const char *);
unsigned columns(const char *s, const char *end, int tabs) {
  unsigned total = 0;
  while (s < end) {
    if (*s != ' ') total += char_width(s) * tabs;
    s += char_width(s);
  }
  return total;
}
