// before.c as an ideal pass would leave it.
struct settings { unsigned shift, mask, bias; };
struct codec { struct settings *settings; };
void log_clip(long);
unsigned quantise(struct codec *c, const unsigned *v, long n) {
  unsigned total = 0;
  struct settings s = *c->settings;
  for (long i = 0; i < n; i++) {
    if (v[i] < 3000) log_clip(i), s = *c->settings;
    total += (v[i] >> s.shift & s.mask) + (s.bias * 37 >> 2);
  }
  return total;
}
