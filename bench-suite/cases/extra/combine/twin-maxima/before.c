// Two maxima start equal and see the same values.
long peaks(const unsigned *v, unsigned stop) {
  unsigned peak = 0, held = 0;
  for (; *v % 64 != stop; v++) {
    if (*v > peak) peak = *v;
    if (*v > held) held = *v;
  }
  return (long)peak * 3 + held;
}
