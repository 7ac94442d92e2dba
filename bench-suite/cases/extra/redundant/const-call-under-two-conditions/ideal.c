// before.c as an ideal pass would leave it.
__attribute__((const)) unsigned isqrt(unsigned);
void bounds(unsigned area, int flags, unsigned *out) {
  unsigned root = 0;
  if (flags & 1) out[0] = root = isqrt(area);
  out[1] = area;
  if (flags & 2) out[2] = (flags & 1 ? root : isqrt(area)) + 1;
}
