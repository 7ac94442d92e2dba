// The whole scratch array is zeroed, but only the n elements written are read.
long mirrored(const int *v, unsigned n) {
  int tmp[512] = {0};
  if (n > 512) return 0;
  for (unsigned i = 0; i < n; i++) tmp[i] = v[i] * 3;
  long total = 0;
  for (unsigned i = 0; i < n; i++) total = total / 2 + tmp[n - 1 - i];
  return total;
}
