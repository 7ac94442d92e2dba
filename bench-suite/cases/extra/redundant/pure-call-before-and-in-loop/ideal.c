// before.c as an ideal pass would leave it.
__attribute__((pure)) unsigned char_width(const char *);
unsigned columns(const char *s, const char *end, int tabs) {
  unsigned total = 0;
  while (s < end) {
    unsigned width = char_width(s);
    if (*s != ' ') total += width * tabs;
    s += width;
  }
  return total;
}
