// before.c as an ideal pass would leave it.
long mirrored(const int *v, unsigned n) {
  int tmp[512];
  if (n > 512) return 0;
  for (unsigned i = 0; i < n; i++) tmp[i] = v[i] * 3;
  long total = 0;
  for (unsigned i = 0; i < n; i++) total = total / 2 + tmp[n - 1 - i];
  return total;
}
