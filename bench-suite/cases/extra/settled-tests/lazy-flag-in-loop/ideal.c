// before.c as an ideal pass would leave it.
int read_scale(void);

static int ready, scale;
static int get_scale(void) {
  if (!ready) { scale = read_scale(); ready = 1; }
  return scale;
}
long scaled_sum(const short *v, int n) {
  long total = 0;
  if (n <= 0) return 0;
  int s = get_scale();
  for (int i = 0; i < n; i++) total += v[i] * s;
  return total;
}
