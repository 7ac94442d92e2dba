// The sum of the square roots of 1 to n, each by Newton's method.
double sum_of_square_roots(int n) {
  double sum = 0, root, last;
  for (int i = 1; i <= n; i++) {
    root = i;
    do {
      last = root;
      root = (last + i / last) / 2;
    } while (last - root > 1e-9);
    sum += root;
  }
  return sum;
}
