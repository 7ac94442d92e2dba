// The first round sets the flag, and every later one tests it again.
int read_scale(void);

static int ready, scale;
static int get_scale(void) {
  if (!ready) { scale = read_scale(); ready = 1; }
  return scale;
}
long scaled_sum(const short *v, int n) {
  long total = 0;
  for (int i = 0; i < n; i++) total += v[i] * get_scale();
  return total;
}
