// before.c as an ideal pass would leave it.
void disagree(void);
unsigned check_digits(const char *s, long n, unsigned seed) {
  unsigned a = seed;
  for (long i = 0; i < n; i++) {
    a = (a * 10 + s[i]) % 97;
  }
  return a;
}
