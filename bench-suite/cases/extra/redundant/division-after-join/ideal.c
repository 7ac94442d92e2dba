// before.c as an ideal pass would leave it.
void clamp_low(void), clamp_high(void);
unsigned scale(unsigned total, unsigned parts, int mode, unsigned *share) {
  unsigned each;
  if (mode < 0) clamp_low(), each = total / parts * 3 + total % parts;
  else if (mode > 100) clamp_high(), each = total / parts * 3 + total % parts;
  else *share = each = total / parts * 3 + total % parts;
  return each;
}
