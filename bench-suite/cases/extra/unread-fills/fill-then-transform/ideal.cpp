// before.cpp as an ideal pass would leave it.
void widen(long *out, const int *in, long n) {
  for (long i = 0; i < n; i++) out[i] = in[i];
}
