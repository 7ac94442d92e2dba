// Two balances get the same update in each arm of a branch.
void audit(long);
long ledger(const unsigned *v, long n, long opening) {
  long book = opening, bank = opening;
  for (long i = 0; i < n; i++) {
    if (v[i] % 32 == 0) audit(i), book /= 2, bank /= 2;
    else book = book * 3 + v[i] & 0xffffff, bank = bank * 3 + v[i] & 0xffffff;
  }
  return book + bank * 2;
}
