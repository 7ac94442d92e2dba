// before.c as an ideal pass would leave it.
extern int *table;
extern unsigned long mask;
void fault(void);

long gather(const unsigned long *keys, long n) {
  long total = 0;
  int *t = table; unsigned long m = mask;
  for (long i = 0; i < n; i++) {
    unsigned long k = keys[i];
    if (k == 0) { fault(); t = table; m = mask; }
    total += t[k & m];
  }
  return total;
}
