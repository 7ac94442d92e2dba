// before.c as an ideal pass would leave it.
void squares(unsigned *out, unsigned long n, unsigned base) {
  for (unsigned long i = 0; i < n; i++) out[i] = base + i * 3;
}
