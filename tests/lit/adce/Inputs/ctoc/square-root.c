// A square root by bisection.
double square_root(double x) {
  double low = 0, high = x < 1 ? 1 : x, middle = 0;
  while (high - low > 1e-9) {
    middle = (low + high) / 2;
    if (middle * middle > x) high = middle;
    else low = middle;
  }
  return middle;
}
