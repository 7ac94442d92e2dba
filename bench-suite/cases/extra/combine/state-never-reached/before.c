// No transition leads to state 3, so its arm is dead.
void report(long);
unsigned lex(const char *s, long n) {
  unsigned state = 0, words = 0;
  for (long i = 0; i < n; i++) {
    if (state == 3) report(i), state = 4;
    if (state == 4) words += s[i];
    if (s[i] == ' ') words += state, state = 0;
    else if (state < 2) state++;
  }
  return words;
}
