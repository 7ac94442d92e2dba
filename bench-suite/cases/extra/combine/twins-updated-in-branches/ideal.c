// before.c as an ideal pass would leave it.
void audit(long);
long ledger(const unsigned *v, long n, long opening) {
  long book = opening;
  for (long i = 0; i < n; i++) {
    if (v[i] % 32 == 0) audit(i), book /= 2;
    else book = book * 3 + v[i] & 0xffffff;
  }
  return book + book * 2;
}
