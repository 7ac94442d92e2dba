// The phase cycles through three values, so the arm for larger ones is dead.
unsigned fix_phase(unsigned);
unsigned weave(const unsigned *v, long n) {
  unsigned phase = 0, out = 0;
  for (long i = 0; i < n; i++) {
    if (phase > 3) phase = fix_phase(phase);
    out = out * 3 + (v[i] >> phase);
    phase = phase == 2 ? 0 : phase + 1;
  }
  return out;
}
