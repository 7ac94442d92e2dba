// The quotient is computed in the common arm and again after the join.
void clamp_low(void), clamp_high(void);
unsigned scale(unsigned total, unsigned parts, int mode, unsigned *share) {
  if (mode < 0) clamp_low();
  else if (mode > 100) clamp_high();
  else *share = total / parts * 3 + total % parts;
  return total / parts * 3 + total % parts;
}
