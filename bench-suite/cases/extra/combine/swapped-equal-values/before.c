// Two values start equal and swap places, so their difference is zero.
unsigned alternate(const unsigned *v, long n, unsigned seed) {
  unsigned front = seed, back = seed, total = 0;
  for (long i = 0; i < n; i++) {
    total = total * 5 + (front - back) * v[i] + front;
    unsigned old = front;
    front = back ^ v[i];
    back = old ^ v[i];
  }
  return total;
}
