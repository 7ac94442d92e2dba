// Two remainders start equal and get the same digits, and a check compares them.
void disagree(void);
unsigned check_digits(const char *s, long n, unsigned seed) {
  unsigned a = seed, b = seed;
  for (long i = 0; i < n; i++) {
    a = (a * 10 + s[i]) % 97;
    b = (b * 10 + s[i]) % 97;
    if (a > b) disagree();
  }
  return a;
}
