// A loop measures the same string three times, with stores to other memory between.
static long length(const unsigned *s) {
  long n = 0;
  while (s[n] % 64) n++;
  return n;
}
long describe(const unsigned *s, long *out, int pad) {
  out[0] = length(s);
  if (pad) out[1] = 100 - length(s);
  return length(s) * 4;
}
