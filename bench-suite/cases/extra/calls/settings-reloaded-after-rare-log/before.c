// The settings are loaded through two pointers in each round, because the rare call could change
// them.
struct settings { unsigned shift, mask, bias; };
struct codec { struct settings *settings; };
void log_clip(long);
unsigned quantise(struct codec *c, const unsigned *v, long n) {
  unsigned total = 0;
  for (long i = 0; i < n; i++) {
    if (v[i] < 3000) log_clip(i);
    total += (v[i] >> c->settings->shift & c->settings->mask) + (c->settings->bias * 37 >> 2);
  }
  return total;
}
