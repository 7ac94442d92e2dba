// before.c as an ideal pass would leave it.
static long length(const unsigned *s) {
  long n = 0;
  while (s[n] % 64) n++;
  return n;
}
long describe(const unsigned *s, long *out, int pad) {
  long n = length(s);
  out[0] = n;
  if (pad) out[1] = 100 - n;
  return n * 4;
}
