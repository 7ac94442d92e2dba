// before.c as an ideal pass would leave it.
long peaks(const unsigned *v, unsigned stop) {
  unsigned peak = 0;
  for (; *v % 64 != stop; v++) {
    if (*v > peak) peak = *v;
  }
  return (long)peak * 3 + peak;
}
