// before.c as an ideal pass would leave it.
void report(long);
unsigned lex(const char *s, long n) {
  unsigned state = 0, words = 0;
  for (long i = 0; i < n; i++) {
    if (s[i] == ' ') words += state, state = 0;
    else if (state < 2) state++;
  }
  return words;
}
