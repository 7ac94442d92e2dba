// before.c as an ideal pass would leave it.
unsigned rows(const unsigned *v, int height, int width) {
  unsigned a = 1;
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x++) {
      a = (a << 5 | a >> 27) + v[y * width + x];
    }
    a ^= y;
  }
  return a * 3 + a;
}
