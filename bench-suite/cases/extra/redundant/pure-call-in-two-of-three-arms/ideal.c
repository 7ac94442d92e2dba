// before.c as an ideal pass would leave it.
__attribute__((pure)) unsigned weight(const unsigned *);
unsigned rank(const unsigned *item, int kind, unsigned bias) {
  unsigned w = weight(item);
  switch (kind) {
  case 0: bias += w >> 3; break;
  case 1: bias ^= w * 5; break;
  case 7: bias = 1; break;
  }
  return bias + w;
}
