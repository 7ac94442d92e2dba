// The global table and mask are reloaded after each join with the rare fault.
extern int *table;
extern unsigned long mask;
void fault(void);

long gather(const unsigned long *keys, long n) {
  long total = 0;
  for (long i = 0; i < n; i++) {
    unsigned long k = keys[i];
    if (k == 0) fault();
    total += table[k & mask];
  }
  return total;
}
