// A costly function of a number is called under two conditions, with a store between them.
__attribute__((const)) unsigned isqrt(unsigned);
void bounds(unsigned area, int flags, unsigned *out) {
  if (flags & 1) out[0] = isqrt(area);
  out[1] = area;
  if (flags & 2) out[2] = isqrt(area) + 1;
}
