// before.c as an ideal pass would leave it.
void underflow(void), overflow(void);
static double curve(double x) { return ((x * 0.25 + 1.5) * x - 3) * x / (x + 7); }
double shade(double x, int state, double *last) {
  if (state == 3) underflow();
  else if (state == 9) overflow();
  else return (*last = curve(x)) * 2;
  return curve(x) * 2;
}
