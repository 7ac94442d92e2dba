// Two checksums get the same update in an inner loop, and the same one in the outer.
unsigned rows(const unsigned *v, int height, int width) {
  unsigned a = 1, b = 1;
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x++) {
      a = (a << 5 | a >> 27) + v[y * width + x];
      b = (b << 5 | b >> 27) + v[y * width + x];
    }
    a ^= y;
    b ^= y;
  }
  return a * 3 + b;
}
